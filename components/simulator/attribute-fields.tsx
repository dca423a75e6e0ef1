"use client";

import { Eye } from "lucide-react";
import { useState } from "react";
import { count } from "@/lib/base/text/phrases";
import { withAttribute, type SimulatorQuery } from "@/lib/console/simulator/query";
import type { AttributeField, Simulation } from "@/lib/console/simulator/simulate";
import { callerMaySet } from "@/lib/rules/attributes";
import { valueInWords } from "../names/names";
import { AttributeInput } from "../ui/attribute-input";
import { Field } from "../ui/field";

const keyOf = ({ attribute }: AttributeField) => `${attribute.scope}.${attribute.name}`;

/** What a caller may send. Those that this permission's rules read come first, and are marked. */
export function AttributeFields({
  simulation,
  query,
  onChange,
}: {
  simulation: Simulation;
  query: SimulatorQuery;
  onChange(changes: Partial<SimulatorQuery>): void;
}) {
  const { trace, zone } = simulation;
  const fields = simulation.fields.filter(({ attribute }) => callerMaySet(attribute));
  const [showsAll, setShowsAll] = useState(false);
  const textOf = (field: AttributeField) => query.attributes[keyOf(field)] ?? query.attributes[`${keyOf(field)}:json`];
  const unread = fields.filter(({ isRead }) => !isRead);
  const folded = unread.filter((field) => textOf(field) === undefined);
  const shown = [
    ...fields.filter(({ isRead }) => isRead),
    ...unread.filter((field) => showsAll || !folded.includes(field)),
  ];
  if (fields.length === 0) return null;
  return (
    <div className="space-y-2 border-t px-4 pt-3 pb-2">
      <div className="grid grid-cols-2 gap-3 empty:hidden sm:grid-cols-[repeat(auto-fill,minmax(10rem,1fr))]">
        {shown.map((field) => {
          const { attribute, isRead, stored } = field;
          const traced = trace.attributes.find(
            ({ scope, name }) => scope === attribute.scope && name === attribute.name,
          );
          return (
            <Field
              key={keyOf(field)}
              label={keyOf(field)}
              aside={
                isRead && (
                  <Eye
                    size={12}
                    role="img"
                    aria-label="Read by this permission's rules"
                    className="shrink-0 text-focus"
                  />
                )
              }
              error={traced?.source === "invalid" ? traced.note : undefined}
            >
              {(control) => (
                <AttributeInput
                  control={control}
                  attribute={attribute}
                  zone={zone}
                  isLazy
                  text={textOf(field)}
                  unset={stored === undefined ? "Not sent" : `Stored: ${valueInWords(stored)}`}
                  onText={(text) => onChange({ attributes: withAttribute(query.attributes, keyOf(field), text) })}
                />
              )}
            </Field>
          );
        })}
      </div>
      <p className="flex flex-wrap items-center gap-x-1.5 text-xs text-muted">
        {unread.length < fields.length ? (
          <>
            <Eye size={12} className="text-focus" aria-hidden /> Read by this permission&apos;s rules.
          </>
        ) : (
          "This permission's rules read nothing that a caller sends."
        )}
        {folded.length > 0 && (
          <button type="button" aria-expanded={showsAll} className="link h-6" onClick={() => setShowsAll(!showsAll)}>
            {showsAll ? "Hide" : "Show"} {count(folded.length, "other attribute")}
          </button>
        )}
      </p>
    </div>
  );
}
