// When a review comes again, and when its reviewers are reminded.
import { DAY } from "../../rules/instant";

export const MONTHS_BETWEEN = { monthly: 1, quarterly: 3, "half-yearly": 6, yearly: 12 };
export type Repeat = keyof typeof MONTHS_BETWEEN;

const REMINDER_LEAD = 3 * DAY;

/** A day that the later month lacks becomes its last. */
export function nextStartAfter(start: number, repeat: Repeat): Date {
  const next = new Date(start);
  next.setUTCMonth(next.getUTCMonth() + MONTHS_BETWEEN[repeat]);
  if (next.getUTCDate() !== new Date(start).getUTCDate()) next.setUTCDate(0);
  return next;
}

/** Three days before it is due, and when it is. */
export function nextReminderAfter(now: number, due: Date): Date | null {
  const next = [due.getTime() - REMINDER_LEAD, due.getTime()].find((at) => at > now);
  return next === undefined ? null : new Date(next);
}
