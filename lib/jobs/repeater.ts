/** Runs a task again and again, with a rest in between, and never twice at once. The task must not throw. */
export class Repeater {
  private isStopped = false;
  private isWanted = false;
  private endRest = () => {};
  private readonly running: Promise<void>;

  constructor(
    private readonly restMilliseconds: number,
    private readonly task: () => Promise<unknown>,
  ) {
    this.running = this.run();
  }

  /** Skips the present rest, or the next one. */
  wake(): void {
    this.isWanted = true;
    this.endRest();
  }

  /** Waits for the task, if it is running. */
  stop(): Promise<void> {
    this.isStopped = true;
    this.endRest();
    return this.running;
  }

  private async run(): Promise<void> {
    while (!this.isStopped) {
      this.isWanted = false;
      await this.task();
      if (!this.isWanted && !this.isStopped) await this.rest();
    }
  }

  private rest(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, this.restMilliseconds);
      this.endRest = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
