import { chunksOf } from "./collections";

/** Long work that can be paused. It yields how far it is, from 0 to 1, often enough to let other things run. */
export type Work<Result> = Generator<number, Result, void>;

export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

export const ITEMS_A_STEP = 64;

/** A loop of short steps, as work. It does not know how far it is, and gives this progress throughout. */
export function* eachOf<Item>(items: Iterable<Item>, visit: (item: Item) => void, progress = 0): Work<void> {
  let visited = 0;
  for (const item of items) {
    visit(item);
    if (++visited % ITEMS_A_STEP === 0) yield progress;
  }
}

export function* filtering<Item>(items: Iterable<Item>, passes: (item: Item) => boolean, progress = 0): Work<Item[]> {
  const passed: Item[] = [];
  yield* eachOf(items, (item) => passes(item) && passed.push(item), progress);
  return passed;
}

const SORTED_AT_ONCE = 512;

/** A stable sort into a new array, as work: short runs are sorted, and then merged in pairs. */
export function* sorting<Item>(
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
    for (const [left = [], right = []] of chunksOf(runs, 2)) {
      const merged: Item[] = [];
      for (let [one, other] = [0, 0]; one < left.length || other < right.length;) {
        const takesLeft = other === right.length || (one < left.length && compare(left[one]!, right[other]!) <= 0);
        if (merged.push(takesLeft ? left[one++]! : right[other++]!) % SORTED_AT_ONCE === 0) yield progress;
      }
      longer.push(merged);
    }
    runs = longer;
  }
  return runs[0] ?? [];
}
