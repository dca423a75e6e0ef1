import { capitalize } from "@/lib/base/text/phrases";
import { zoneLabel } from "@/lib/policy/time-words";
import { MINUTES_A_DAY, MINUTES_A_WEEK, WEEKDAYS, type WeekSpan } from "@/lib/rules/schedule";

const share = (minutes: number) => `${(minutes / MINUTES_A_WEEK) * 100}%`;

export const clockOf = (minuteOfDay: number) =>
  [minuteOfDay / 60, minuteOfDay % 60].map((part) => String(Math.floor(part)).padStart(2, "0")).join(":");

/** A schedule's week, from Monday to Sunday, with an instant marked on it. */
export function WeekStrip({ spans, minute, timezone }: { spans: WeekSpan[]; minute: number; timezone: string }) {
  const moment = `${capitalize(WEEKDAYS[Math.floor(minute / MINUTES_A_DAY)]!)} ${clockOf(minute % MINUTES_A_DAY)} ${zoneLabel(timezone)}`;
  return (
    <div role="img" aria-label={`The week's windows, with ${moment} marked`} className="relative mt-1 pt-5.5">
      <div className="relative h-5 overflow-hidden rounded bg-sunken">
        {spans.map(([start, end], index) => (
          <span
            key={index}
            className="absolute inset-y-0 bg-dynamic/45"
            style={{ left: share(start), width: share(end - start) }}
          />
        ))}
        {WEEKDAYS.slice(1).map((day, index) => (
          <span
            key={day}
            className="absolute inset-y-0 w-px bg-edge"
            style={{ left: share((index + 1) * MINUTES_A_DAY) }}
          />
        ))}
      </div>
      <span className="absolute top-3 h-8.5 w-0.5 -translate-x-1/2 rounded bg-ink" style={{ left: share(minute) }} />
      {/* Shifted by as much of its own width as of the strip's, the label never leaves the strip. */}
      <span
        className="absolute top-0 rounded bg-ink px-1.5 text-2xs font-medium whitespace-nowrap text-surface"
        style={{ left: share(minute), translate: `-${share(minute)}` }}
      >
        {moment}
      </span>
      <div className="mt-1 grid grid-cols-7 text-center text-2xs text-muted">
        {WEEKDAYS.map((day) => (
          <span key={day}>{capitalize(day)}</span>
        ))}
      </div>
    </div>
  );
}
