import { fork, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import type { Exchange } from "./load";
import type { Server } from "./servers";

/** Sends from a process of its own, so that this one's large bodies and garbage are not taken for the server's delays. */
export class SteadyLoad {
  private readonly gone = new AbortController();

  private constructor(private readonly sender: ChildProcess) {
    sender.on("exit", () => this.gone.abort("The load has stopped."));
  }

  static async on({ origin }: Server, exchanges: Exchange[]): Promise<SteadyLoad> {
    const sender = fork("scripts/run-typescript.js", ["bench/support/steady-sender.ts"], { serialization: "advanced" });
    await once(sender, "message");
    const load = new SteadyLoad(sender);
    await load.ask({ origin, exchanges });
    return load;
  }

  /** Gives the latency of each request that was due while the work ran. */
  async during(work: () => Promise<unknown>): Promise<number[]> {
    await this.ask("start");
    await work();
    return this.ask("stop") as Promise<number[]>;
  }

  end(): void {
    this.sender.send("end");
  }

  private async ask(message: string | object): Promise<unknown> {
    if (this.sender.connected) this.sender.send(message);
    return (await once(this.sender, "message", { signal: this.gone.signal }))[0];
  }
}
