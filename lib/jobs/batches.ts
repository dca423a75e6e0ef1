/**
 * Does work for many callers at once. Whoever comes while a batch is running goes into the next one, so a lone
 * caller never waits, and everyone's work begins after they asked for it.
 */
export class Batches<Item, Result> {
  private readonly waiting: { item: Item; resolve(result: Result): void; reject(error: unknown): void }[] = [];
  private isRunning = false;

  /** The work gives a function that tells each item's result, or throws its refusal. */
  constructor(
    private readonly work: (items: Item[]) => Promise<(item: Item) => Result>,
    private readonly mostItems = Infinity,
  ) {}

  add(item: Item): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ item, resolve, reject });
      if (!this.isRunning) void this.runAll();
    });
  }

  private async runAll(): Promise<void> {
    this.isRunning = true;
    while (this.waiting.length > 0) {
      const batch = this.waiting.splice(0, this.mostItems);
      const working = this.work(batch.map(({ item }) => item));
      for (const { item, resolve, reject } of batch) working.then((resultOf) => resultOf(item)).then(resolve, reject);
      await working.catch(() => undefined);
    }
    this.isRunning = false;
  }
}
