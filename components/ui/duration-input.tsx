"use client";

import { useState } from "react";
import { formatIsoDuration, lengthOf } from "@/lib/policy/durations";
import { DAY, HOUR, MINUTE } from "@/lib/rules/instant";
import { Select, type ControlProps } from "./field";

const UNITS = { minutes: MINUTE, hours: HOUR, days: DAY };
type Unit = keyof typeof UNITS;
const OPTIONS = (Object.keys(UNITS) as Unit[]).map((unit) => [unit, unit] as const);

function partsOf(duration: string): { amount: string; unit: Unit } {
  const length = lengthOf(duration);
  const [unit = "minutes"] = OPTIONS.findLast(([candidate]) => length % UNITS[candidate] === 0) ?? [];
  return { amount: String(length / UNITS[unit]), unit };
}

/** An ISO 8601 duration, entered as a number and a unit. */
export function DurationInput({
  control,
  initial,
  onValue,
}: {
  control: ControlProps;
  initial: string;
  onValue(duration: string): void;
}) {
  const [parts, setParts] = useState(() => partsOf(initial));
  function change(changes: Partial<typeof parts>) {
    const { amount, unit } = { ...parts, ...changes };
    setParts({ amount, unit });
    onValue(formatIsoDuration(Number(amount) * UNITS[unit]));
  }
  return (
    <div className="grid max-w-56 grid-cols-2 gap-2">
      <input
        type="number"
        inputMode="numeric"
        required
        min={1}
        className="control"
        value={parts.amount}
        onChange={(event) => change({ amount: event.target.value })}
        {...control}
      />
      <Select aria-label="Unit" options={OPTIONS} value={parts.unit} onValue={(unit) => change({ unit })} />
    </div>
  );
}
