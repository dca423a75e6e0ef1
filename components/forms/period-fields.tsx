"use client";

import { Plus, X } from "lucide-react";
import type { Period } from "@/lib/policy/model";
import { zoneLabel } from "@/lib/policy/time-words";
import { Button } from "../ui/button";
import { Field } from "../ui/field";
import { InstantInput } from "../ui/instant-input";
import { useModel } from "../ui/model-context";

interface Props {
  period: Period;
  mustEnd?: boolean;
  errorAt(end: keyof Period): string | undefined;
  onPeriod(period: Period): void;
}

export function PeriodFields({ period, mustEnd, errorAt, onPeriod }: Props) {
  const { zone } = useModel();
  const hints = { from: "Empty means at once.", until: mustEnd ? "It must have an end." : "Empty means no end." };
  return (
    <div className="grid flex-1 gap-3 sm:grid-cols-2">
      {(["from", "until"] as const).map((end) => (
        <Field
          key={end}
          label={`${end === "from" ? "From" : "Until"} (${zoneLabel(zone)})`}
          hint={hints[end]}
          error={errorAt(end)}
        >
          {(control) => (
            <InstantInput
              control={control}
              zone={zone}
              value={period[end]}
              onValue={(instant) => onPeriod({ ...period, [end]: instant })}
            />
          )}
        </Field>
      ))}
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
