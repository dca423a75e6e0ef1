"use client";

import { Plus, X } from "lucide-react";
import type { Period } from "@/lib/policy/model";
import { zoneLabel } from "@/lib/policy/time-words";
import { DAY, formatInstant, MINUTE } from "@/lib/rules/instant";
import { Button } from "../ui/button";
import { Field } from "../ui/field";
import { useModel } from "../ui/model-context";
import { DayInput } from "./day-input";

interface Props {
  period: Period;
  mustEnd?: boolean;
  errorAt(end: keyof Period): string | undefined;
  onPeriod(period: Period): void;
}

const PRESETS = { "1 day": 1, "1 week": 7, "2 weeks": 14, "30 days": 30, "90 days": 90 };

function endAfter({ from }: Period, days: number): string {
  const start = from ? Date.parse(from) : Math.floor(Date.now() / MINUTE) * MINUTE;
  return formatInstant(start + days * DAY);
}

export function PeriodFields({ period, mustEnd, errorAt, onPeriod }: Props) {
  const { zone } = useModel();
  const hints = {
    from: "Empty means at once.",
    until: `${mustEnd ? "It must have an end." : "Empty means no end."} At midnight, it ends as that day begins.`,
  };
  return (
    <div className="grid min-w-0 flex-1 gap-3">
      {(["from", "until"] as const).map((end) => (
        <Field
          key={end}
          label={`${end === "from" ? "From" : "Until"} (${zoneLabel(zone)})`}
          hint={hints[end]}
          error={errorAt(end)}
        >
          {(control) => (
            <DayInput
              control={control}
              timeLabel={end === "from" ? "Time of the start" : "Time of the end"}
              zone={zone}
              value={period[end]}
              onValue={(instant) => onPeriod({ ...period, [end]: instant })}
            />
          )}
        </Field>
      ))}
      <div role="group" aria-label="Set the end" className="flex flex-wrap items-center gap-1.5">
        <span className="text-xs text-muted">For</span>
        {Object.entries(PRESETS).map(([label, days]) => (
          <Button key={label} onClick={() => onPeriod({ ...period, until: endAfter(period, days) })}>
            {label}
          </Button>
        ))}
      </div>
    </div>
  );
}

export function PeriodList({
  periods,
  mustEnd,
  errorAt,
  onPeriods,
}: {
  periods: Period[];
  mustEnd?: boolean;
  errorAt(path: string): string | undefined;
  onPeriods(periods: Period[]): void;
}) {
  return (
    <>
      {periods.map((period, index) => {
        // A missing end is a fault of the period as a whole.
        const errorOf = (end: keyof Period) =>
          errorAt(`periods[${index}].${end}`) ??
          (end === "until" && mustEnd && !period.until ? errorAt(`periods[${index}]`) : undefined);
        return (
          <div key={`${index} of ${periods.length}`} className="flex items-start gap-1">
            <PeriodFields
              period={period}
              mustEnd={mustEnd}
              errorAt={errorOf}
              onPeriod={(next) => onPeriods(periods.with(index, next))}
            />
            {periods.length > 1 && (
              <Button
                look="quiet"
                icon={X}
                label={`Remove period ${index + 1}`}
                className="mt-5"
                onClick={() => onPeriods(periods.toSpliced(index, 1))}
              />
            )}
          </div>
        );
      })}
      <Button look="quiet" icon={Plus} onClick={() => onPeriods([...periods, {}])}>
        Add a period
      </Button>
    </>
  );
}
