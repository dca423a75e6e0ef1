import { getHeapStatistics } from "node:v8";
import { Refusal } from "../base/refusal";
import { formatNumber } from "../base/text/phrases";
import type { Work } from "../base/work";
import { MEGABYTE } from "../policy/limits";
import { collectAllGarbage } from "./garbage";
import { sharedState } from "./shared-state";

// A process that runs out of heap is ended, with nothing to catch. So work whose size others choose looks first.

/** V8 counts its young generation in the limit that it reports, beside what --max-old-space-size gives. */
const YOUNG_GENERATION = 48 * MEGABYTE;

export const HEAP_BYTES = Math.max(getHeapStatistics().heap_size_limit - YOUNG_GENERATION, YOUNG_GENERATION);

/** Past this much, garbage included, it is worth finding out how much is in use. */
const CROWDED = 0.85 * HEAP_BYTES;
/** With this much in use, work is refused. V8 gives up when collections keep leaving four fifths. */
const FULL = 0.75 * HEAP_BYTES;

export const megabytesIn = (bytes: number) => `${formatNumber(Math.ceil(bytes / MEGABYTE))} MB`;

export const RAISE_THE_HEAP = `The heap is ${megabytesIn(HEAP_BYTES)}, and NODE_OPTIONS=--max-old-space-size=MEGABYTES raises it.`;

export const tooLittleMemory = (what: string, remedy = "") =>
  new Refusal("too_large", `There is too little memory for ${what}. ${remedy && `${remedy} `}${RAISE_THE_HEAP}`);

interface Cache {
  clear(): void;
}

const caches = sharedState("caches", () => new Set<WeakRef<Cache>>());

/** For a cache that is to be emptied before anything is refused for lack of memory. */
export function clearWhenCrowded(cache: Cache): void {
  for (const known of caches) if (!known.deref()) caches.delete(known);
  caches.add(new WeakRef(cache));
}

const isBelow = (limit: number, wanted: number) => getHeapStatistics().used_heap_size + wanted < limit;

/** Whether so many more bytes fit. If need be, it collects garbage and empties the caches to find out. */
export function makeRoom(wanted = 0): boolean {
  if (isBelow(CROWDED, wanted)) return true;
  collectAllGarbage();
  if (isBelow(FULL, wanted)) return true;
  for (const cache of caches) cache.deref()?.clear();
  collectAllGarbage();
  return isBelow(FULL, wanted);
}

const STEPS_BETWEEN_LOOKS = 16;

/** The same work, but refused once the heap is nearly full. It is only for work that can be dropped halfway. */
export function* withinHeapInSteps<Result>(work: Work<Result>, what: string, remedy?: string): Work<Result> {
  for (let steps = 0; ; steps++) {
    if (steps % STEPS_BETWEEN_LOOKS === 0 && !makeRoom()) throw tooLittleMemory(what, remedy);
    const step = work.next();
    if (step.done) return step.value;
    yield step.value;
  }
}
