import { Refusal } from "../../base/refusal";
import { endWithParent } from "../../jobs/helper-process";
import type { Decider } from "../../operations/kit/decider";
import { stopSignal } from "../lifetime";
import { BEAT_INTERVAL, type FromConsole, type ProcessUsage, type ToConsole } from "../link";

type Answer = Extract<ToConsole, { kind: "answer" }>;

const NOT_IN_FORCE =
  "The change was stored, but this server cannot reach the database to put it in force. Read it back.";

function usageNow(): ProcessUsage {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  return {
    residentBytes: process.memoryUsage.rss(),
    peakResidentBytes: maxRSS * 1024,
    cpuSeconds: (userCPUTime + systemCPUTime) / 1e6,
  };
}

/** The console process's end of the channel to the front. This process never outlives the front. */
export class FrontLink {
  /** Resolves when the front, or a signal, asks this process to stop. */
  readonly stopped: Promise<unknown>;
  private readonly waiting = new Map<number, (answer: Answer) => void>();
  private calls = 0;

  readonly decider: Decider = {
    catchUp: (...args) => this.call("catchUp", args),
    flushLog: () => this.call("flushLog", []),
    logState: () => this.call("logState", []),
  };

  constructor() {
    if (!process.connected) process.exit(1);
    process.on("disconnect", () => process.exit(1));
    endWithParent();
    setInterval(() => this.beat(), BEAT_INTERVAL).unref();
    this.stopped = new Promise((resolve) => {
      void stopSignal().then(resolve);
      process.on("message", (message: ToConsole) => {
        if (message.kind === "stop") resolve(message);
        else this.waiting.get(message.id)?.(message);
      });
    });
  }

  tell(message: FromConsole): Promise<unknown> {
    return new Promise((resolve) => process.send?.(message, resolve));
  }

  beat(): void {
    void this.tell({ kind: "beat", usage: usageNow() });
  }

  private async call<Value>(method: keyof Decider, args: unknown[]): Promise<Value> {
    const id = this.calls++;
    const answered = new Promise<Answer>((resolve) => this.waiting.set(id, resolve));
    void this.tell({ kind: "call", id, method, args });
    const { value, hasFailed } = await answered;
    this.waiting.delete(id);
    if (hasFailed) throw new Refusal("unavailable", NOT_IN_FORCE);
    return value as Value;
  }
}
