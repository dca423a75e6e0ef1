export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export const EARLIEST = Date.parse("0001-01-01T00:00:00Z");
export const LATEST = Date.parse("9999-12-31T23:59:59.999Z");

const INSTANT = /^(\d{4}-\d\d-\d\d)[Tt](\d\d:\d\d)(?::(\d\d)(?:\.(\d+))?)?(?:[Zz]|([+-])([01]\d|2[0-3]):([0-5]\d))$/;
const END_OF_MINUTES = "2026-03-02T15:00".length;

export function isInstant(milliseconds: number): boolean {
  return milliseconds >= EARLIEST && milliseconds <= LATEST;
}

/** Milliseconds since 1970, or undefined for anything but a real RFC 3339 instant. Its seconds may be left out. */
export function parseInstant(text: string): number | undefined {
  const match = INSTANT.exec(text);
  if (!match) return undefined;
  const [, date, time, seconds = "00", fraction = "", sign, hours = "0", minutes = "0"] = match;
  const wall = Date.parse(`${date}T${time}:${seconds}Z`);
  // Date.parse rolls 30 February and 24:00 over into the next day.
  if (Number.isNaN(wall) || new Date(wall).getUTCDate() !== Number(date!.slice(8))) return undefined;
  const offset = (sign === "-" ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * MINUTE);
  const instant = wall + Number(fraction.slice(0, 3).padEnd(3, "0")) - offset;
  return isInstant(instant) ? instant : undefined;
}

const hasSeconds = (instant: string) => instant[END_OF_MINUTES] === ":";

/** As standard CEL reads one: the seconds are required. */
export const parseInstantWithSeconds = (text: string) => (hasSeconds(text) ? parseInstant(text) : undefined);

/** A valid instant as it was written, but with its seconds, so that it is RFC 3339 wherever it goes. */
export const withSeconds = (instant: string) =>
  hasSeconds(instant) ? instant : `${instant.slice(0, END_OF_MINUTES)}:00${instant.slice(END_OF_MINUTES)}`;

export function formatInstant(instant: number): string {
  return new Date(instant).toISOString().replace(".000Z", "Z");
}

const UNITS: Record<string, number> = { h: HOUR, m: MINUTE, s: 1000, ms: 1, us: 1e-3, ns: 1e-6 };
const DURATION_PART = /(\d+(?:\.\d*)?|\.\d+)(h|ms|m|s|us|ns)/y;
export const LONGEST_DURATION = 315_576_000_000_000;

export function isDuration(milliseconds: number): boolean {
  return Math.abs(milliseconds) <= LONGEST_DURATION;
}

/** A CEL duration such as "1h30m", in milliseconds. */
export function parseDuration(text: string): number | undefined {
  const parts = text.replace(/^[+-]/, "");
  if (parts === "0") return 0;
  let total = 0;
  DURATION_PART.lastIndex = 0;
  do {
    const part = DURATION_PART.exec(parts);
    if (!part) return undefined;
    total += Number(part[1]) * UNITS[part[2]!]!;
  } while (DURATION_PART.lastIndex < parts.length);
  const rounded = Math.round(total * 1e6) / 1e6;
  if (!isDuration(rounded)) return undefined;
  return text.startsWith("-") ? -rounded : rounded;
}
