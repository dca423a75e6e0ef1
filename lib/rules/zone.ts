import { DAY, HOUR, MINUTE } from "./instant";

/** Gives a zone's offset from UTC at an instant, in milliseconds. */
export type Zone = (instant: number) => number;

const MOST_CACHED = 2000;
const zones = new Map<string, Zone>();

/** The zone with this IANA name, if there is one. */
export function findZone(name: string): Zone | undefined {
  let zone = zones.get(name);
  if (zone) return zone;
  // Newer runtimes also take offsets, and a policy must mean the same on all of them.
  if (!/^[A-Za-z]/.test(name)) return undefined;
  try {
    zone = cacheByDay(askRuntime(name));
  } catch {
    return undefined;
  }
  if (zones.size >= MOST_CACHED) zones.clear();
  zones.set(name, zone);
  return zone;
}

export function parseOffset(text: string): number | undefined {
  const match = /^([+-]?)([01]\d|2[0-3]):([0-5]\d)(?::(\d\d))?$/.exec(text);
  if (!match) return undefined;
  const size = Number(match[2]) * HOUR + Number(match[3]) * MINUTE + Number(match[4] ?? 0) * 1000;
  return match[1] === "-" ? -size : size;
}

function askRuntime(timeZone: string): Zone {
  const format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  return (instant) => parseOffset(format.format(instant).split("GMT")[1] ?? "") ?? 0;
}

/** Asking the runtime is slow, so each day's offsets are found once. No zone changes twice a day. */
function cacheByDay(offsetAt: Zone): Zone {
  const days = new Map<number, { before: number; after: number; changesAt: number }>();
  return (instant) => {
    const dayNumber = Math.floor(instant / DAY);
    let day = days.get(dayNumber);
    if (!day) {
      let low = dayNumber * DAY;
      let high = (dayNumber + 1) * DAY;
      const before = offsetAt(low);
      const after = offsetAt(high);
      while (before !== after && high - low > 1) {
        const middle = Math.floor((low + high) / 2);
        if (offsetAt(middle) === before) low = middle;
        else high = middle;
      }
      day = { before, after, changesAt: high };
      if (days.size >= MOST_CACHED) days.clear();
      days.set(dayNumber, day);
    }
    return instant < day.changesAt ? day.before : day.after;
  };
}

/** The wall clock of a zone, as a Date to be read with its UTC accessors. */
export function wallClock(instant: number, zone: Zone): Date {
  return new Date(instant + zone(instant));
}

/** The instant at which a zone's clock shows this time: the first of two, or just past a gap. */
export function instantOfWallClock(wall: number, zone: Zone): number {
  const candidates = [wall - zone(wall - DAY), wall - zone(wall + DAY)];
  return candidates.find((instant) => instant + zone(instant) === wall) ?? candidates[0]!;
}
