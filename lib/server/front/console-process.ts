import { fork, type ChildProcess } from "node:child_process";
import { randomUUID } from "node:crypto";
import { getPriority, setPriority, tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { Refusal } from "../../base/refusal";
import { causeOf } from "../../base/text/phrases";
import { helperEnvironment, ONE_CORE_FLAG } from "../../jobs/helper-process";
import type { Decider } from "../../operations/kit/decider";
import { randomToken } from "../../store/secrets";
import { DRAIN_TIME } from "../lifetime";
import {
  BEAT_INTERVAL,
  TERMS_VARIABLE,
  type ConsoleTerms,
  type DeciderCall,
  type FromConsole,
  type ProcessUsage,
  type ToConsole,
} from "../link";
import { PACKAGE_ROOT } from "../package-root";

const ENTRY = path.join(PACKAGE_ROOT, "dist", "console-process.js");
const RESTART_DELAYS = { first: 100, longest: 5000 };
/** A child that lived this long did not fail for the same reason as the one before it. */
const STEADY_AFTER = 60_000;
/** Counted in beats, so that a pause of this process, or of the machine, is not held against the child. */
const MOST_MISSED_BEATS = 180;
/** So that decisions get a core first. */
const NICENESS = 5;
const LOWEST_PRIORITY = 19;

export type ConsoleAddress = Pick<ConsoleTerms, "socketPath" | "secret">;

/** On Linux and Windows it is no file, so it needs no folder, and nothing is left after a crash. */
function newSocketPath(): string {
  const name = `fa-rbac-${randomUUID().slice(-12)}`;
  if (process.platform === "linux") return `\0${name}`;
  return process.platform === "win32" ? `\\\\.\\pipe\\${name}` : path.join(tmpdir(), name);
}

function lowerPriority({ pid }: ChildProcess): void {
  try {
    if (pid !== undefined) setPriority(pid, Math.min(getPriority() + NICENESS, LOWEST_PRIORITY));
  } catch {
    // It works at any priority.
  }
}

/** The child that runs the console and the management API. It is started again whenever it ends. */
export class ConsoleProcess {
  /** Rejects if the first child fails to start. */
  readonly started: Promise<void>;
  /** Of the child that is running, or else of the next one. Undefined if that fails to start. */
  address!: Promise<ConsoleAddress | undefined>;
  isUp = false;
  restarts = 0;
  usage?: ProcessUsage;

  private announce: (address: ConsoleAddress | undefined) => void = () => {};
  private child?: ChildProcess;
  private readonly stopping = new AbortController();
  private supervising!: Promise<void>;

  constructor(
    private readonly terms: Omit<ConsoleTerms, keyof ConsoleAddress>,
    private readonly front: Promise<{ decider: Decider }>,
    private readonly log: Logger,
  ) {
    this.expectNext();
    this.started = new Promise((resolve, reject) => (this.supervising = this.supervise(resolve, reject)));
    // The front may fail first, and then nobody asks.
    this.started.catch(() => undefined);
  }

  get isInDevelopment(): boolean {
    return this.terms.dev;
  }

  /** Ctrl-C reaches the child too, which then ends by itself. */
  restartNoMore(): void {
    this.stopping.abort();
  }

  async stop(): Promise<void> {
    this.restartNoMore();
    if (this.isUp) this.send({ kind: "stop" });
    const deadline = setTimeout(() => this.child?.kill("SIGKILL"), this.isUp ? DRAIN_TIME : 0);
    await this.supervising;
    clearTimeout(deadline);
  }

  private async supervise(onStarted: () => void, onFailure: (error: Error) => void): Promise<void> {
    const { signal } = this.stopping;
    let delay = RESTART_DELAYS.first;
    while (!signal.aborted) {
      const startedAt = performance.now();
      const { wasUp, cause } = await this.runChild(onStarted);
      if (!wasUp && this.restarts === 0) {
        onFailure(new Refusal("unavailable", `The console did not start. ${cause}`));
        break;
      }
      if (performance.now() - startedAt > STEADY_AFTER) delay = RESTART_DELAYS.first;
      await sleep(delay, undefined, { signal }).catch(() => undefined);
      if (signal.aborted) break;
      this.log.error({ cause }, "The console process ended, and is being started again");
      this.restarts++;
      delay = Math.min(2 * delay, RESTART_DELAYS.longest);
    }
    this.announce(undefined);
  }

  /** Resolves when the child has ended. */
  private async runChild(onStarted: () => void): Promise<{ wasUp: boolean; cause: string }> {
    const address = { socketPath: newSocketPath(), secret: randomToken() };
    const child = fork(ENTRY, {
      env: { ...helperEnvironment(), [TERMS_VARIABLE]: JSON.stringify({ ...this.terms, ...address }) },
      execArgv: [...process.execArgv, ONE_CORE_FLAG],
      stdio: ["ignore", "inherit", "inherit", "ipc"],
    });
    this.child = child;
    lowerPriority(child);

    let cause: string | undefined;
    let missedBeats = 0;
    const watching = setInterval(() => {
      if (++missedBeats < MOST_MISSED_BEATS) return;
      cause = "It stopped answering.";
      child.kill("SIGKILL");
    }, BEAT_INTERVAL);
    child.on("message", (message: FromConsole) => {
      missedBeats = 0;
      if (message.kind === "call") void this.answer(child, message);
      if (message.kind === "beat") this.usage = message.usage;
      if (message.kind === "failed") cause = message.message;
      if (message.kind !== "ready") return;
      this.isUp = true;
      this.announce(address);
      this.log.info({ pid: child.pid }, "The console process is ready");
      onStarted();
    });
    const ending = await new Promise<string>((resolve) => {
      child.on("error", (error) => child.pid === undefined && resolve(`${causeOf(error)}.`));
      child.on("close", (code, signal) => resolve(signal ? `It got ${signal}.` : `It exited with code ${code}.`));
    });
    clearInterval(watching);

    const wasUp = this.isUp;
    this.isUp = false;
    this.usage = undefined;
    this.expectNext();
    return { wasUp, cause: cause ?? ending };
  }

  /** Those who were waiting for a child that never came up are told so. */
  private expectNext(): void {
    this.announce(undefined);
    this.address = new Promise((resolve) => (this.announce = resolve));
  }

  private async answer(child: ChildProcess, { id, method, args }: DeciderCall): Promise<void> {
    try {
      const { decider } = await this.front;
      const value: unknown = await Reflect.apply(decider[method], decider, args);
      this.send({ kind: "answer", id, value }, child);
    } catch (error) {
      this.log.error({ cause: causeOf(error) }, "Cannot catch up with the console process");
      this.send({ kind: "answer", id, hasFailed: true }, child);
    }
  }

  private send(message: ToConsole, child = this.child): void {
    // A child that has gone needs no message.
    child?.send(message, () => undefined);
  }
}
