import { findZone, wallClock } from "../rules/zone";
import type { Period } from "./model";

// Spelled out here, because runtimes format dates differently, and the server and the browser must agree.
const DAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

type Instant = string | number | Date;

const wallOf = (instant: Instant, zone: string) => wallClock(new Date(instant).getTime(), findZone(zone) ?? (() => 0));

/** "New York" for America/New_York. */
export const zoneLabel = (zone: string) => zone.split("/").at(-1)!.replaceAll("_", " ");

export function formatDay(instant: Instant, zone: string): string {
  const wall = wallOf(instant, zone);
  return `${wall.getUTCDate()} ${MONTHS[wall.getUTCMonth()]} ${wall.getUTCFullYear()}`;
}

export const formatClock = (instant: Instant, zone: string) => toWallInput(instant, zone).slice(-5);
export const formatWeekday = (instant: Instant, zone: string) => DAYS[wallOf(instant, zone).getUTCDay()]!;

export function formatTime(instant: Instant, zone: string, { withSeconds = false } = {}): string {
  const clock = withSeconds ? wallOf(instant, zone).toISOString().slice(-13, -5) : formatClock(instant, zone);
  return `${formatDay(instant, zone)}, ${clock} ${zoneLabel(zone)}`;
}

export function periodInWords({ from, until }: Period, zone: string): string {
  const short = (instant: string) => `${formatDay(instant, zone)}, ${formatClock(instant, zone)}`;
  const ends = [from && `from ${short(from)}`, until && `until ${short(until)}`].filter(Boolean);
  return ends.length === 0 ? "" : `${ends.join(" ")} (${zoneLabel(zone)})`;
}

/** As a datetime-local input holds it. */
export function toWallInput(instant: Instant, zone: string): string {
  return wallOf(instant, zone).toISOString().slice(0, -8);
}
