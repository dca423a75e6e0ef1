"use client";

import { X } from "lucide-react";
import type { ChoiceSource } from "@/lib/console/search";
import { Button } from "../ui/button";
import { Select } from "../ui/field";
import { LazyInput } from "../ui/lazy-input";
import { Picker } from "../ui/picker";

/** A fixed list of options, a search on the server, or else a date. */
export interface Filter {
  name: string;
  label: string;
  options?: readonly (readonly [value: string, label: string])[];
  source?: ChoiceSource;
}

export function FilterControl({
  filter: { label, options, source },
  value,
  onValue,
}: {
  filter: Filter;
  value: string;
  onValue(value: string | undefined): void;
}) {
  const report = (next: string) => onValue(next || undefined);
  if (options)
    return (
      <Select
        aria-label={label}
        className="w-auto! max-w-56"
        value={value}
        options={[["", `${label}: any`], ...options]}
        onValue={report}
      />
    );
  if (!source) {
    return (
      <label className="flex items-center gap-1.5 text-muted">
        {label}
        <LazyInput type="date" max="9999-12-30" value={value} onValue={report} />
      </label>
    );
  }
  return (
    <span className="flex">
      <Picker
        control={{ "aria-label": label }}
        className="w-auto! max-w-56"
        noun={`${label.toLowerCase()}s`}
        source={source}
        value={value || "any"}
        onPick={(choice) => report(choice.value)}
      >
        {label}: {value || "any"}
      </Picker>
      {value && (
        <Button look="quiet" icon={X} label={`Clear the ${label.toLowerCase()} filter`} onClick={() => report("")} />
      )}
    </span>
  );
}
