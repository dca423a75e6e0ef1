/** Long work that can be paused. It yields how far it is, from 0 to 1, often enough to let other things run. */
export type Work<Result> = Generator<number, Result, void>;

export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

const ITEMS_A_STEP = 64;

/** A loop of short steps, as work. It does not know how far it is, and gives this progress throughout. */
export function* eachOf<Item>(items: Iterable<Item>, visit: (item: Item) => void, progress = 0): Work<void> {
  let visited = 0;
  for (const item of items) {
    visit(item);
    if (++visited % ITEMS_A_STEP === 0) yield progress;
  }
}
