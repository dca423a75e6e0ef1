import { quote } from "../../base/text/phrases";
import { parseClockTime, WEEKDAYS, type Schedule, type ScheduleWindow } from "../../rules/schedule";
import type { Field } from "./field";
import { keysOf, SCHEDULE, WINDOW } from "./schemas";

type StatedWindow = Omit<ScheduleWindow, "days"> & Partial<ScheduleWindow>;

/** Stated windows replace the stored ones. onKeptDays hears of one that leaves out days and is not daily. */
export function readSchedule(field: Field, stored?: Schedule, onKeptDays?: () => void): Schedule {
  const fields = field.fields(keysOf(SCHEDULE));
  const listed = fields.require("windows", stored)?.filledList("A schedule needs at least one window.");
  const timezone = fields.get("timezone")?.timezone() ?? stored?.timezone;
  const storedWindows = stored?.windows ?? [];
  if (!listed) return { timezone, windows: storedWindows };
  const stated = listed.flatMap((window) => readWindow(window) ?? []);
  const completed = stated.flatMap((window) => (window.days ? [] : withDays(window, storedWindows)));
  if (completed.some(({ days }) => days.length < WEEKDAYS.length)) onKeptDays?.();
  const whole = stated.flatMap(({ days, from, until }) => (days ? [{ days, from, until }] : []));
  return { timezone, windows: [...whole, ...completed] };
}

/** On the days that these hours have, or else on those of the whole stored schedule. With none stored, on all. */
function withDays({ from, until }: StatedWindow, stored: ScheduleWindow[]): ScheduleWindow[] {
  const sameHours = stored.filter((window) => window.from === from && window.until === until);
  if (sameHours.length > 0) return sameHours;
  const days = WEEKDAYS.filter((day) => stored.length === 0 || stored.some((window) => window.days.includes(day)));
  return [{ days, from, until }];
}

function readWindow(field: Field): StatedWindow | undefined {
  const fields = field.fields(keysOf(WINDOW));
  const days = fields
    .get("days")
    ?.filledList("List at least one day, or leave days out to mean all.")
    .flatMap((day) => day.oneOf(WEEKDAYS) ?? []);
  const from = readClockTime(fields.require("from"));
  const until = readClockTime(fields.require("until"));
  if (from === undefined || until === undefined) return undefined;
  if (from === "24:00") return fields.get("from")?.fail('A window cannot start at 24:00. Use "00:00" of the next day.');
  if (from === until) {
    return fields.get("until")?.fail('A window cannot end when it starts. For a whole day, use "00:00" to "24:00".');
  }
  return { days, from, until };
}

function readClockTime(field: Field | undefined): string | undefined {
  const text = field?.text();
  if (text === undefined || parseClockTime(text) !== undefined) return text;
  return field?.fail(`Expected a time as HH:MM, such as "07:00", but found ${quote(text)}.`);
}
