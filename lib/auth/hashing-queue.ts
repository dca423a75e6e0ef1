import { sharedState } from "../jobs/shared-state";
import { Turns } from "../jobs/turns";

// A hash takes 32 MB and one of Node's four worker threads, which files and host names need too.
const MOST_AT_ONCE = 2;
const MOST_WAITING = 64;

// The API and the console are separate bundles in one process, and the limit is for both together.
const queue = sharedState("hashing", () => ({ turns: new Turns(MOST_AT_ONCE), unfinished: 0 }));

/** Work for strangers asks this first, and is refused rather than queued. */
export const isHashingQueueFull = () => queue.unfinished >= MOST_AT_ONCE + MOST_WAITING;

export function inHashingTurn<Result>(work: () => Promise<Result>): Promise<Result> {
  queue.unfinished++;
  return queue.turns.take(work).finally(() => queue.unfinished--);
}
