"use client";

import type { ReactNode } from "react";
import type { ChoiceSource } from "@/lib/console/search";
import { formatTime, formatWeekday } from "@/lib/policy/time-words";
import type { Attribute } from "@/lib/rules/attributes";
import { useQuery } from "../table/use-query";
import { AttributeInput } from "../ui/attribute-input";
import { Field } from "../ui/field";
import { useModel } from "../ui/model-context";
import { Picker } from "../ui/picker";

/** A picker whose choice lives in the URL. */
export function UrlPicker({
  name,
  label,
  noun,
  source,
  shown,
  resets = [],
  anyLabel,
}: {
  name: string;
  label: string;
  noun: string;
  source: ChoiceSource;
  shown?: string;
  resets?: string[];
  anyLabel?: string;
}) {
  const { update } = useQuery();
  const pick = (value: string) =>
    update({
      ...Object.fromEntries([...resets, "page", "open"].map((other) => [other, undefined])),
      [name]: value || undefined,
    });
  return (
    <Field label={label}>
      {(control) => (
        <Picker
          control={control}
          noun={noun}
          source={source}
          local={anyLabel ? [{ value: "", label: anyLabel }] : []}
          placeholder={anyLabel}
          value={shown}
          onPick={({ value }) => pick(value)}
        />
      )}
    </Field>
  );
}

/** The context in which the column "At this instant" is decided. */
export function ContextBar({
  attributes,
  now,
  children,
}: {
  attributes: Attribute[];
  now: number;
  children?: ReactNode;
}) {
  const { query, update } = useQuery();
  const { zone } = useModel();
  return (
    <section aria-label="Context" className="space-y-2 rounded-lg border bg-surface px-4 py-3 print:hidden">
      <div className="grid grid-cols-2 gap-3 empty:hidden sm:grid-cols-[repeat(auto-fill,minmax(10rem,1fr))]">
        {children}
        {attributes.map((attribute) => {
          const key = `${attribute.scope}.${attribute.name}`;
          return (
            <Field key={key} label={key}>
              {(control) => (
                <AttributeInput
                  control={control}
                  attribute={attribute}
                  zone={zone}
                  isLazy
                  unset="Not sent"
                  text={query.get(key) ?? undefined}
                  onText={(text) => update({ [key]: text })}
                />
              )}
            </Field>
          );
        })}
      </div>
      <p className="text-xs text-muted">
        “Access” is the most that any session, time and request could allow. “At this instant” is the engine&apos;s own
        answer for {formatWeekday(now, zone)} {formatTime(now, zone)}, to a request that names no session
        {attributes.length > 0 && ", with the values above"}.
      </p>
    </section>
  );
}
