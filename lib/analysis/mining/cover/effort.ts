import type { Work } from "../../../base/work";

/** Bounds a search by counted steps, where a clock would make its result depend on the machine. */
export class Budget {
  private spent = 0;

  constructor(private readonly steps: number) {}

  spend(steps: number): void {
    this.spent += steps;
  }

  get isSpent(): boolean {
    return this.spent >= this.steps;
  }

  get progress(): number {
    return Math.min(1, this.spent / this.steps);
  }
}

/** Reports a piece of work as one stretch of a larger one. */
export function* stretchInSteps<Result>(from: number, to: number, work: Work<Result>): Work<Result> {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    yield from + (to - from) * step.value;
  }
}

/** The same numbers from 0 up to 1 on every run (xorshift). */
export function repeatableRandom(): () => number {
  let state = 0x2545f491;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

export function sortedBy<Item>(items: readonly Item[], rankOf: (item: Item) => number): Item[] {
  const ranks = items.map(rankOf);
  return [...items.keys()].sort((left, right) => ranks[left]! - ranks[right]!).map((index) => items[index]!);
}
