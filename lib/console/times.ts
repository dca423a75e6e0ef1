import { findZone, instantOfWallClock } from "../rules/zone";

export * from "../policy/time-words";

export function fromWallInput(text: string, zone: string): number | undefined {
  const wall = /^\d{4}-\d\d-\d\dT\d\d:\d\d$/.test(text) ? Date.parse(`${text}Z`) : NaN;
  return Number.isNaN(wall) ? undefined : instantOfWallClock(wall, findZone(zone) ?? (() => 0));
}
