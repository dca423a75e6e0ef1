// Lengths of time as ISO 8601 writes them, in days, hours and minutes: "P1DT12H". A day is 24 hours.
import { count } from "../base/text/phrases";
import { DAY, HOUR, MINUTE } from "../rules/instant";

const ISO_DURATION = /^P(?:(\d{1,9})D)?(?:T(?=\d)(?:(\d{1,9})H)?(?:(\d{1,9})M)?)?$/;
const MOST_DAYS = 3660;

export const EXPECTED_DURATION = `an ISO 8601 duration in days, hours and minutes, such as PT8H or P30D, from PT1M to P${MOST_DAYS}D`;

/** In milliseconds. Undefined for anything else, and for no time at all. */
export function parseIsoDuration(text: string): number | undefined {
  const [, days = 0, hours = 0, minutes = 0] = ISO_DURATION.exec(text) ?? [];
  const length = Number(days) * DAY + Number(hours) * HOUR + Number(minutes) * MINUTE;
  return length > 0 && length <= MOST_DAYS * DAY ? length : undefined;
}

/** For one that has been checked. */
export const lengthOf = (duration: string) => parseIsoDuration(duration) ?? 0;

function partsOf(length: number) {
  return {
    days: Math.floor(length / DAY),
    hours: Math.floor((length % DAY) / HOUR),
    minutes: Math.floor((length % HOUR) / MINUTE),
  };
}

export function formatIsoDuration(length: number): string {
  const { days, hours, minutes } = partsOf(length);
  const part = (amount: number, unit: string) => (amount > 0 ? `${amount}${unit}` : "");
  const time = part(hours, "H") + part(minutes, "M");
  return `P${part(days, "D")}${time && `T${time}`}`;
}

/** "1 day 12 hours". */
export function durationInWords(duration: string): string {
  const { days, hours, minutes } = partsOf(lengthOf(duration));
  const parts = [days && count(days, "day"), hours && count(hours, "hour"), minutes && count(minutes, "minute")];
  return parts.filter(Boolean).join(" ");
}
