"use client";

import clsx from "clsx";
import { useState, type PointerEvent } from "react";
import { capitalize } from "@/lib/base/text/phrases";
import { MINUTES_A_DAY, WEEKDAYS, type ScheduleWindow, type WeekSpan } from "@/lib/rules/schedule";
import { clockOf } from "../trace/week-strip";

const SLOT = 30;
const HOURS = [0, 3, 6, 9, 12, 15, 18, 21];

type Point = { day: number; slot: number };

function pointOf({ currentTarget, clientX, clientY }: PointerEvent): Point {
  const { left, top, width, height } = currentTarget.getBoundingClientRect();
  const within = (share: number, steps: number) => Math.max(0, Math.min(steps - 1, Math.floor(share * steps)));
  return { day: within((clientY - top) / height, 7), slot: within((clientX - left) / width, MINUTES_A_DAY / SLOT) };
}

function rectangleOf([one, other]: [Point, Point]) {
  const firstDay = Math.min(one.day, other.day);
  const lastDay = Math.max(one.day, other.day);
  return {
    firstDay,
    lastDay,
    from: Math.min(one.slot, other.slot) * SLOT,
    until: (Math.max(one.slot, other.slot) + 1) * SLOT,
  };
}

const share = (minutes: number) => `${(minutes / MINUTES_A_DAY) * 100}%`;

/** Days down and hours across. With onDraw, dragging over it makes a window. */
export function WeekGrid({
  spans,
  label,
  onDraw,
}: {
  spans: WeekSpan[];
  label: string;
  onDraw?(window: ScheduleWindow): void;
}) {
  const [drag, setDrag] = useState<[Point, Point]>();
  const drawn = drag && rectangleOf(drag);
  const drawing = onDraw && {
    onPointerDown(event: PointerEvent) {
      event.currentTarget.setPointerCapture(event.pointerId);
      setDrag([pointOf(event), pointOf(event)]);
    },
    onPointerMove: (event: PointerEvent) => drag && setDrag([drag[0], pointOf(event)]),
    onPointerCancel: () => setDrag(undefined),
    onPointerUp() {
      if (drawn)
        onDraw({
          days: WEEKDAYS.slice(drawn.firstDay, drawn.lastDay + 1),
          from: clockOf(drawn.from),
          until: clockOf(drawn.until),
        });
      setDrag(undefined);
    },
  };
  return (
    <div role="img" aria-label={label} className="grid grid-cols-[2.25rem_1fr] text-2xs text-muted select-none">
      <span />
      <div className="grid grid-cols-8">
        {HOURS.map((hour) => (
          <span key={hour} className="whitespace-nowrap max-sm:even:invisible">
            {clockOf(hour * 60)}
          </span>
        ))}
      </div>
      <div className="grid items-center">
        {WEEKDAYS.map((day) => (
          <span key={day}>{capitalize(day)}</span>
        ))}
      </div>
      <div
        data-testid="week-grid"
        className={clsx("relative divide-y overflow-hidden rounded-md border", onDraw && "cursor-crosshair touch-none")}
        {...drawing}
      >
        {WEEKDAYS.map((day, index) => (
          <div
            key={day}
            className="relative h-6 overflow-hidden bg-[linear-gradient(to_left,var(--line)_1px,transparent_1px)] bg-size-[12.5%_100%]"
          >
            {spans.map(([start, end], at) => (
              <span
                key={at}
                className="absolute inset-y-1 rounded-sm bg-dynamic/50"
                style={{ left: share(start - index * MINUTES_A_DAY), width: share(end - start) }}
              />
            ))}
          </div>
        ))}
        {drawn && (
          <span
            className="absolute grid place-items-center rounded border-2 border-dynamic bg-dynamic/15 font-semibold whitespace-nowrap text-ink"
            style={{
              left: share(drawn.from),
              width: share(drawn.until - drawn.from),
              top: `${(drawn.firstDay / 7) * 100}%`,
              height: `${((drawn.lastDay - drawn.firstDay + 1) / 7) * 100}%`,
            }}
          >
            {clockOf(drawn.from)}–{clockOf(drawn.until)}
          </span>
        )}
      </div>
    </div>
  );
}
