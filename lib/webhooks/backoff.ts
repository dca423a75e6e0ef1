import { HOUR, MINUTE } from "../rules/instant";

const FIRST_WAIT = 1000;
const LONGEST_WAIT = 10 * MINUTE;
const LONGEST_ASKED_WAIT = HOUR;
/** So that webhooks which failed together do not come back together. */
const JITTER = 0.1;

/** Retry-After is a number of seconds, or a date. */
function waitAskedFor(retryAfter: string, now: number): number {
  const wait = /^\d+$/.test(retryAfter) ? Number(retryAfter) * 1000 : Date.parse(retryAfter) - now;
  return Number.isNaN(wait) ? 0 : Math.min(wait, LONGEST_ASKED_WAIT);
}

/** In milliseconds, after so many failures in a row. A receiver may ask for longer, but not for shorter. */
export function waitAfter(failures: number, retryAfter = "", now = Date.now()): number {
  const doubled = Math.min(FIRST_WAIT * 2 ** (failures - 1), LONGEST_WAIT);
  return Math.max(doubled * (1 + JITTER * Math.random()), waitAskedFor(retryAfter, now));
}
