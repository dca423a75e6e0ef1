import { DAY, isInstant, parseInstant } from "../../rules/instant";
import { instantOfWallClock, type Zone } from "../../rules/zone";
import type { Choice } from "../options";

const MONTHS = "january february march april may june july august september october november december".split(" ");

const TIME = String.raw`(?:(?:T|,? +)(?<before>오전 |오후 )?(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?<fraction>\.\d+)?)?\s?(?<after>[AP]M)?\s?(?<offset>Z|UTC|[+-]\d\d:?\d\d)?)?`;
const FORMS = [
  String.raw`(?<year>\d{4})(?:[-/]|[.년年] ?)(?<month>\d\d?)(?:[-/]|[.월月] ?)(?<day>\d\d?)[.일日]?`,
  String.raw`(?<one>\d\d?)[-/.](?<two>\d\d?)[-/.](?<year>\d{4})`,
  String.raw`(?<one>\d\d?)/(?<two>\d\d?)/(?<year>\d\d)`,
  String.raw`(?<one>\d\d)\.(?<two>\d\d)\.(?<year>\d\d)`,
  String.raw`(?<day>\d\d?)[- ](?<name>[a-z]{3,9})[- ](?<year>\d\d|\d{4})`,
  String.raw`(?<name>[a-z]{3,9})\.? (?<day>\d\d?),? (?<year>\d{4})`,
]
  .map((date) => new RegExp(`^${date}${TIME}$`, "i"))
  // As LDAP writes an instant.
  .concat(/^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)(?<hour>\d\d)(?<minute>\d\d)(?<second>\d\d)(?:\.0)?(?<offset>Z)$/);

const twoDigits = (part: string | number) => String(part).padStart(2, "0");

/** An instant, from a date as people and spreadsheets write one. With no offset, it is by the zone's clock. */
export function parseDate(text: string, order: Choice<"dates">, zone: Zone): number | undefined {
  let parts: Partial<Record<string, string>> | undefined;
  for (const form of FORMS) parts ??= form.exec(text)?.groups;
  if (!parts) return undefined;
  const { one, two, name, year = "", hour = "0", minute = "00", second = "00", fraction = "", offset } = parts;
  const [day = parts.day!, month = parts.month] = order === "day-first" ? [one, two] : [two, one];
  const monthNumber = month ?? MONTHS.findIndex((full) => full.startsWith(name!.toLowerCase())) + 1;
  // As Excel reads years of two digits.
  const fullYear = year.length === 4 ? year : `${year < "30" ? 20 : 19}${year}`;
  const half = parts.after ?? parts.before;
  if (half && Number(hour) > 12) return undefined;
  const hours = half ? (Number(hour) % 12) + (/^(p|오후)/i.test(half) ? 12 : 0) : hour;
  const wall = `${fullYear}-${twoDigits(monthNumber)}-${twoDigits(day)}T${twoDigits(hours)}:${minute}:${second}${fraction}`;
  if (offset) return parseInstant(wall + offset.replace(/UTC/i, "Z").replace(/(\d\d):?(\d\d)/, "$1:$2"));
  const time = parseInstant(`${wall}Z`);
  return time === undefined ? undefined : onClock(time, zone);
}

const EXCEL_EPOCH = Date.parse("1899-12-30T00:00:00Z");

/** Windows counts tenths of microseconds from here. */
const WINDOWS_EPOCH = Date.parse("1601-01-01T00:00:00Z");

/** A date in a column that is known to hold dates: Excel's 46085, SAP's 20260304, or Active Directory's 18 digits. */
export function parseDateAsNumber(text: string, zone: Zone): number | undefined {
  if (/^\d{8}$/.test(text)) return parseDate(text.replace(/(....)(..)/, "$1-$2-"), "day-first", zone);
  if (/^1\d{17}$/.test(text)) return WINDOWS_EPOCH + Number(text.slice(0, -4));
  return parseSerialDate(text, zone);
}

/** A date that has lost its format, and shows as a count of days such as 46085. */
export function parseSerialDate(text: string, zone: Zone): number | undefined {
  if (!/^\d{5}([.,]\d+)?$/.test(text)) return undefined;
  return onClock(EXCEL_EPOCH + Math.round((Number(text.replace(",", ".")) * DAY) / 1000) * 1000, zone);
}

/** Enough for telling how dates are written, and much quicker than a real zone. */
export const UTC: Zone = () => 0;

export const looksLikeDate = (text: string) =>
  (parseDate(text, "day-first", UTC) ?? parseDate(text, "month-first", UTC)) !== undefined;

export const hasTimeOfDay = (text: string) => /:\d\d|^\d{14}|^\d{5}[.,]\d*[1-9]/.test(text);

/** SAP and others write it for no end. */
export const isLastPossibleDay = (text: string) => /^(9999\D?12\D?31|(31\D12|12\D31)\D9999)$/.test(text);

/** How exports say that there is no end. The two numbers are Active Directory's. */
export const meansNever = (text: string) =>
  /^(0|9223372036854775807|0000-00-00|[-–—]|n\/a|none|null|never|permanent|indefinite|unlimited|unbefristet|무기한|無期限)$/i.test(
    text,
  );

function onClock(wall: number, zone: Zone): number | undefined {
  const instant = instantOfWallClock(wall, zone);
  return isInstant(instant) ? instant : undefined;
}

export const namesItsZone = (text: string) => /:\d\d(\.\d+)?\s?(Z|UTC|[+-]\d\d:?\d\d)$|^\d{14}/i.test(text);
