import { chunksOf } from "./collections";

/**
 * Long work that can be paused. It yields how far it is, from 0 to 1, often enough to let other things run.
 * Whatever gives one is named `…InSteps`, and does nothing until it meets `yield*`, `finish` or `inSlices`.
 */
export type Work<Result> = Generator<number, Result, void>;

export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

export const ITEMS_A_STEP = 64;

/** A loop of short steps, as work. It does not know how far it is, and gives this progress throughout. */
export function* forEachInSteps<Item>(items: Iterable<Item>, visit: (item: Item) => void, progress = 0): Work<void> {
  let visited = 0;
  for (const item of items) {
    visit(item);
    if (++visited % ITEMS_A_STEP === 0) yield progress;
  }
}

export function* filterInSteps<Item>(
  items: Iterable<Item>,
  passes: (item: Item) => boolean,
  progress = 0,
): Work<Item[]> {
  const passed: Item[] = [];
  yield* forEachInSteps(items, (item) => passes(item) && passed.push(item), progress);
  return passed;
}

const SORTED_AT_ONCE = 512;

/** A stable sort into a new array, as work: short runs are sorted, and then merged in pairs. */
export function* sortInSteps<Item>(
  items: Iterable<Item>,
  compare: (left: Item, right: Item) => number,
  progress = 0,
): Work<Item[]> {
  let runs: Item[][] = [];
  for (const run of chunksOf(items, SORTED_AT_ONCE)) {
    runs.push(run.sort(compare));
    yield progress;
  }
  while (runs.length > 1) {
    const longer: Item[][] = [];
    for (const [left = [], right = []] of chunksOf(runs, 2))
      longer.push(yield* mergeInSteps(left, right, compare, progress));
    runs = longer;
  }
  return runs[0] ?? [];
}

function* mergeInSteps<Item>(
  left: Item[],
  right: Item[],
  compare: (left: Item, right: Item) => number,
  progress: number,
): Work<Item[]> {
  const merged: Item[] = [];
  let nextLeft = 0;
  let nextRight = 0;
  while (nextLeft < left.length && nextRight < right.length) {
    if (compare(left[nextLeft]!, right[nextRight]!) <= 0) merged.push(left[nextLeft++]!);
    else merged.push(right[nextRight++]!);
    if (merged.length % SORTED_AT_ONCE === 0) yield progress;
  }
  return merged.concat(left.slice(nextLeft), right.slice(nextRight));
}
