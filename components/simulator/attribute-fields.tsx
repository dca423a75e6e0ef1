"use client";

import { withAttribute, type SimulatorQuery } from "@/lib/console/simulator/query";
import type { AttributeField, Simulation } from "@/lib/console/simulator/simulate";
import { callerMaySet } from "@/lib/rules/attributes";
import { valueInWords } from "../names/names";
import { AttributeInput } from "../ui/attribute-input";
import { Field } from "../ui/field";

const keyOf = ({ attribute }: AttributeField) => `${attribute.scope}.${attribute.name}`;

/** What a caller may send. Those that this permission's rules do not read are folded away. */
export function AttributeFields({
  simulation,
  query,
  onChange,
  showsAll,
  onShowAll,
}: {
  simulation: Simulation;
  query: SimulatorQuery;
  onChange(changes: Partial<SimulatorQuery>): void;
  showsAll: boolean;
  onShowAll(showsAll: boolean): void;
}) {
  const { trace, zone } = simulation;
  const fields = simulation.fields.filter(({ attribute }) => callerMaySet(attribute));
  const textOf = (field: AttributeField) => query.attributes[keyOf(field)] ?? query.attributes[`${keyOf(field)}:json`];
  const unread = fields.filter(({ isRead }) => !isRead);
  const folded = unread.filter((field) => textOf(field) === undefined);
  const shown = [
    ...fields.filter(({ isRead }) => isRead),
    ...unread.filter((field) => showsAll || !folded.includes(field)),
  ];
  return (
    <div className="flex flex-wrap items-end gap-x-4 gap-y-1 px-4 pb-3">
      <div className="grid flex-1 basis-72 grid-cols-2 gap-3 empty:hidden sm:grid-cols-[repeat(auto-fill,minmax(10rem,1fr))]">
        {shown.map((field) => {
          const { attribute, isRead, stored } = field;
          const traced = trace.attributes.find(
            ({ scope, name }) => scope === attribute.scope && name === attribute.name,
          );
          return (
            <Field
              key={keyOf(field)}
              label={keyOf(field)}
              aside={!isRead && <span className="shrink-0 text-xs text-muted">not used here</span>}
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
      <button
        type="button"
        aria-expanded={showsAll}
        className="link ml-auto h-8 text-xs text-muted"
        onClick={() => onShowAll(!showsAll)}
      >
        {showsAll ? "Fewer inputs" : "More inputs"}
      </button>
    </div>
  );
}
