import { setTimeout as sleep } from "node:timers/promises";

/** Decisions count as coming in for this long after each. */
const BUSY_MILLISECONDS = 20;
/** A slice this long has mostly been marking the heap, which V8 does in step with what is allocated. */
const OVERRUN_MILLISECONDS = 3;
const REST_FOR_EACH_OVERRUN_MILLISECOND = 4;
const LONGEST_REST = 50;

let lastDecisionAt = -Infinity;

/** For each single decision, by `Date.now`. */
export function noteDecision(at: number): void {
  lastDecisionAt = at;
}

/**
 * While decisions come in, long work takes only half of the core. A process that never sleeps is the last to get one
 * back from the system, and leaves none for the threads that collect its garbage.
 */
export function restForDecisions(sliceMilliseconds: number): Promise<void> | undefined {
  if (Date.now() - lastDecisionAt > BUSY_MILLISECONDS) return undefined;
  const factor = sliceMilliseconds > OVERRUN_MILLISECONDS ? REST_FOR_EACH_OVERRUN_MILLISECOND : 1;
  return sleep(Math.min(Math.ceil(factor * sliceMilliseconds), LONGEST_REST));
}
