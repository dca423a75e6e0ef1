"use client";

import clsx from "clsx";
import type { Week } from "@/lib/analysis/simulation/week";
import { capitalize, joinFew } from "@/lib/base/text/phrases";
import { formatDay, zoneLabel } from "@/lib/policy/time-words";
import { formatInstant } from "@/lib/rules/instant";
import { MINUTES_A_DAY, MINUTES_A_WEEK, WEEKDAYS } from "@/lib/rules/schedule";
import { clockOf } from "../trace/week-strip";
import { Card } from "../ui/card";

const dayOf = (minute: number) => capitalize(WEEKDAYS[Math.floor(minute / MINUTES_A_DAY)]!);

function spansInWords(spans: Week["spans"]): string {
  if (spans.length === 0) return "It is allowed at no time in this week.";
  if (spans[0]![1] - spans[0]![0] === MINUTES_A_WEEK) return "It is allowed all week.";
  const words = spans.map(
    ([start, end]) =>
      `${dayOf(start)} ${clockOf(start % MINUTES_A_DAY)}–${dayOf(end - 1) === dayOf(start) ? "" : `${dayOf(end - 1)} `}${clockOf(end % MINUTES_A_DAY || MINUTES_A_DAY)}`,
  );
  return `It is allowed ${joinFew(words, 14)}.`;
}

export function HeatMap({
  week: { hours, spans, minute },
  zone,
  onPick,
}: {
  week: Week;
  zone: string;
  onPick(at: string): void;
}) {
  return (
    <Card
      title={`The week of ${formatDay(hours[0]!.at, zone)}`}
      hint={`The same request, decided at every minute, by the clocks of ${zoneLabel(zone)}. Click an hour to go there.`}
    >
      <p className="mb-3">{spansInWords(spans)}</p>
      {/* The sentence above says the same, and the time field does the same, so the cells are for the eye and the mouse only. */}
      <div
        aria-hidden
        className="grid grid-cols-[2.25rem_repeat(24,minmax(0,1fr))] gap-px text-2xs text-muted sm:gap-0.5"
      >
        <span />
        {[0, 3, 6, 9, 12, 15, 18, 21].map((hour) => (
          <span key={hour} className="col-span-3 max-sm:odd:invisible">
            {clockOf(hour * 60)}
          </span>
        ))}
        {hours.map(({ at, allowed }, index) => [
          index % 24 === 0 && (
            <span key="day" className="self-center">
              {dayOf(index * 60)}
            </span>
          ),
          <span
            key="hour"
            data-allowed={allowed}
            title={`${dayOf(index * 60)} ${clockOf((index % 24) * 60)}: allowed for ${allowed} of 60 minutes`}
            onClick={() => onPick(formatInstant(at))}
            style={
              allowed > 0 ? { background: `color-mix(in srgb, var(--allow) ${20 + allowed}%, transparent)` } : undefined
            }
            className={clsx(
              "grid h-7 cursor-pointer place-items-center rounded-sm bg-sunken text-surface hover:outline hover:outline-muted sm:h-8",
              Math.floor(minute / 60) === index && "z-10 outline-2 outline-offset-1 outline-ink",
            )}
          >
            {allowed > 0 && <span className="max-sm:hidden">{allowed === 60 ? "✓" : "·"}</span>}
          </span>,
        ])}
      </div>
    </Card>
  );
}
