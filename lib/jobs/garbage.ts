import { setTimeout as sleep } from "node:timers/promises";
import { getHeapSpaceStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

type Collect = (options?: { type: "minor" }) => void;

let collect: Collect | undefined;

function collector(): Collect {
  if (!collect) setFlagsFromString("--expose-gc");
  return (collect ??= runInNewContext("gc") as Collect);
}

export const collectAllGarbage = () => collector()();

/** The pause grows with what is alive among the new objects, and V8 would wait for 16 MB of them. */
const MOST_YOUNG_BYTES = 2 * 1024 * 1024;
let keepsPausesShort = false;

/** For the process that decides. It costs long work some of its speed. */
export function keepPausesShort(): void {
  collector();
  keepsPausesShort = true;
}

/** It also frees spent buffers. Once 64 MB of those have piled up, V8 would go through the whole heap. */
export function collectYoungGarbage(): void {
  if (keepsPausesShort) collector()({ type: "minor" });
}

/** Long work calls this between its slices, and so has many short pauses in place of a few long ones. */
export function collectYoungGarbageIfDue(): void {
  if (!keepsPausesShort) return;
  const young = getHeapSpaceStatistics().find(({ space_name }) => space_name === "new_space");
  if (young && young.space_used_size > MOST_YOUNG_BYTES) collectYoungGarbage();
}

/** A slice this long has mostly been marking the heap, which V8 does in step with what is allocated. */
const OVERRUN_MILLISECONDS = 3;
const REST_FOR_EACH_MILLISECOND = 4;
const LONGEST_REST = 50;

/** Takes how long the last slice took. A rest lets the collector's own threads do the marking. */
export function restIfCollecting(milliseconds: number): Promise<void> | undefined {
  if (!keepsPausesShort || milliseconds <= OVERRUN_MILLISECONDS) return undefined;
  return sleep(Math.min(REST_FOR_EACH_MILLISECOND * milliseconds, LONGEST_REST));
}
