/** Long work that can be paused. It yields how far it is, from 0 to 1, often enough to let other things run. */
export type Work<Result> = Generator<number, Result, void>;

export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
