import { getOrCreate } from "../base/collections";

/** Lets only so many pieces of work run at once. The others wait, in the order in which they came. */
export class Turns {
  private readonly waiting = new Set<() => void>();

  constructor(private free: number) {}

  get isFree(): boolean {
    return this.free > 0;
  }

  /** Work whose signal is aborted before its turn never starts. */
  async take<Result>(work: () => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    signal?.throwIfAborted();
    if (this.free > 0) this.free--;
    else await this.wait(signal);
    try {
      return await work();
    } finally {
      const [next] = this.waiting;
      if (next) next();
      else this.free++;
    }
  }

  private wait(signal: AbortSignal | undefined): Promise<void> {
    return new Promise((resolve, reject) => {
      const endWait = () => {
        this.waiting.delete(endWait);
        signal?.removeEventListener("abort", endWait);
        if (signal?.aborted) reject(signal.reason);
        else resolve();
      };
      this.waiting.add(endWait);
      signal?.addEventListener("abort", endWait);
    });
  }
}

/** Lets one piece of work for each key run at a time. */
export class TurnsByKey {
  private readonly turns = new Map<string, Turns>();

  async take<Result>(key: string, work: () => Promise<Result>): Promise<Result> {
    const turns = getOrCreate(this.turns, key, () => new Turns(1));
    try {
      return await turns.take(work);
    } finally {
      if (turns.isFree && this.turns.get(key) === turns) this.turns.delete(key);
    }
  }
}
