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
