import { readdirSync } from "node:fs";
import { constants, getPriority, setPriority } from "node:os";
import { setFlagsFromString } from "node:v8";
import { keepPausesShort } from "../../jobs/garbage";
import { limitHeapGrowth } from "../lifetime";

/** More than while loading, since each collection of the whole heap slows decisions for a moment. */
const HEAP_GROWTH_PERCENT = 100;

/** Tunes this process for short pauses, where V8's defaults are for throughput with cores to spare. */
export function favourShortPauses(): void {
  keepPausesShort();
  limitHeapGrowth(HEAP_GROWTH_PERCENT);
  // A collection would wait for helper threads that are themselves waiting for a core.
  setFlagsFromString("--no-parallel-scavenge");
  lowerOtherThreads();
}

/** V8's background threads would take the cores from the one that decides. Only Linux has a priority for each thread. */
function lowerOtherThreads(): void {
  if (process.platform !== "linux") return;
  try {
    const others = readdirSync("/proc/self/task")
      .map(Number)
      .filter((thread) => thread !== process.pid);
    for (const thread of others) setPriority(thread, Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
  } catch {
    // It works at any priority.
  }
}
