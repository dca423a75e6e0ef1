import { MINUTE } from "./instant";
import type { Zone } from "./zone";

export const WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"] as const;
export type Weekday = (typeof WEEKDAYS)[number];

export interface ScheduleWindow {
  days: Weekday[];
  from: string;
  until: string;
}

export interface Schedule {
  timezone?: string;
  windows: ScheduleWindow[];
}

export const MINUTES_A_DAY = 24 * 60;
export const MINUTES_A_WEEK = 7 * MINUTES_A_DAY;

/** Minutes since midnight of an "HH:MM" time, up to "24:00". */
export function parseClockTime(text: string): number | undefined {
  if (!/^(([01]\d|2[0-3]):[0-5]\d|24:00)$/.test(text)) return undefined;
  return Number(text.slice(0, 2)) * 60 + Number(text.slice(3));
}

/** Minutes since Monday 00:00. The start is included, the end is not. */
export type WeekSpan = [start: number, end: number];

export function weekSpans(schedule: Schedule): WeekSpan[] {
  return schedule.windows.flatMap((window) => {
    const from = parseClockTime(window.from)!;
    const until = parseClockTime(window.until)!;
    const length = until > from ? until - from : until + MINUTES_A_DAY - from;
    return window.days.flatMap((day): WeekSpan[] => {
      const start = WEEKDAYS.indexOf(day) * MINUTES_A_DAY + from;
      const end = start + length;
      if (end <= MINUTES_A_WEEK) return [[start, end]];
      return [
        [start, MINUTES_A_WEEK],
        [0, end - MINUTES_A_WEEK],
      ];
    });
  });
}

export function minuteOfWeek(instant: number, zone: Zone): number {
  // 1 January 1970 was a Thursday.
  const minute = Math.floor((instant + zone(instant)) / MINUTE) + 3 * MINUTES_A_DAY;
  return ((minute % MINUTES_A_WEEK) + MINUTES_A_WEEK) % MINUTES_A_WEEK;
}

export function compileSchedule(schedule: Schedule, zone: Zone): (instant: number) => boolean {
  const spans = weekSpans(schedule);
  return (instant) => {
    const minute = minuteOfWeek(instant, zone);
    for (const span of spans) if (minute >= span[0] && minute < span[1]) return true;
    return false;
  };
}
