"use client";

import { fromWallInput } from "@/lib/console/times";
import { toWallInput } from "@/lib/policy/time-words";
import { formatInstant, isInstant, parseInstant } from "@/lib/rules/instant";
import type { ControlProps } from "../ui/field";

interface Props {
  control: ControlProps;
  /** For the time, which stands beside the day. */
  timeLabel: string;
  /** RFC 3339. */
  value: string | undefined;
  zone: string;
  onValue(instant: string | undefined): void;
}

const MIDNIGHT = "00:00";

/** An instant for which a day is enough. Without a time, it is the start of that day. */
export function DayInput({ control, timeLabel, value, zone, onValue }: Props) {
  const instant = value === undefined ? undefined : parseInstant(value);
  const [day = "", time = ""] = instant === undefined ? [] : toWallInput(instant, zone).split("T");
  function report(nextDay: string, nextTime: string): void {
    const entered = fromWallInput(`${nextDay}T${nextTime || MIDNIGHT}`, zone);
    onValue(entered !== undefined && isInstant(entered) ? formatInstant(entered) : undefined);
  }
  return (
    <div className="grid grid-cols-[minmax(0,1fr)_7.5rem] gap-1.5">
      <input
        type="date"
        max="9999-12-30"
        className="control"
        value={day}
        onChange={({ target }) => report(target.value, time)}
        {...control}
      />
      <input
        type="time"
        aria-label={timeLabel}
        className="control"
        disabled={!day}
        value={time}
        onChange={({ target }) => report(day, target.value)}
      />
    </div>
  );
}
