import { fork, type ChildProcess } from "node:child_process";
import type { Kind } from "../policy/model";
import { PolicyError } from "../policy/problems";
import type { JobName, Terms } from "./document-jobs";
import { tooLittleMemory } from "./heap";
import { heapFlags, ONE_CORE_FLAG, helperEnvironment, ranOutOfMemory } from "./helper-process";
import { cancellation, type Watch } from "./slices";

/** The policy and the files come first, in pieces that are quick to copy. The job comes last. */
export type ToWorker =
  | { kind: Kind; entities: string }
  | { file: number; name: string; piece: Uint8Array }
  | { job: JobName; terms: Terms<JobName> };

type Outcome = { answer: unknown } | { refusal: Pick<PolicyError, "kind" | "problems"> };
export type FromWorker = { progress: number } | Outcome;

const LONGEST_ERROR_OUTPUT = 20_000;

/** It is a process and no thread, because a thread that runs out of memory can take its whole process along. */
export async function runInProcess(
  workerFile: string,
  messages: Iterable<ToWorker>,
  { signal, onProgress }: Watch,
): Promise<unknown> {
  if (signal?.aborted) throw cancellation();
  const worker = fork(workerFile, {
    execArgv: [...heapFlags(), ONE_CORE_FLAG],
    env: helperEnvironment(),
    serialization: "advanced",
    stdio: ["ignore", "ignore", "pipe", "ipc"],
  });
  const end = () => worker.kill("SIGKILL");
  let outcome: Outcome | undefined;
  let errorOutput = "";
  worker.stderr?.on("data", (text) => (errorOutput = (errorOutput + text).slice(0, LONGEST_ERROR_OUTPUT)));
  worker.on("error", (error) => (errorOutput += error.message));
  worker.on("message", (reply: FromWorker) => {
    if ("progress" in reply) return onProgress?.(reply.progress);
    outcome = reply;
    end();
  });
  const closed = new Promise((resolve) => worker.once("close", resolve));
  signal?.addEventListener("abort", end);
  try {
    await Promise.race([sendAll(worker, messages), closed]);
    await closed;
  } finally {
    signal?.removeEventListener("abort", end);
    end();
  }

  if (signal?.aborted) throw cancellation();
  if (outcome && "answer" in outcome) return outcome.answer;
  if (outcome) throw new PolicyError(outcome.refusal.kind, outcome.refusal.problems);
  if (ranOutOfMemory(worker, errorOutput) || errorOutput.includes("Invalid string length"))
    throw tooLittleMemory("a file or a policy of this size");
  throw new Error(`The process for a document ended with ${worker.signalCode ?? worker.exitCode}. ${errorOutput}`);
}

/** Each waits for the one before it, so that they do not pile up here. A process that has ended takes no more. */
async function sendAll(worker: ChildProcess, messages: Iterable<ToWorker>): Promise<void> {
  for (const message of messages) {
    const failure = await new Promise((resolve) => worker.send(message, (error) => setImmediate(resolve, error)));
    if (failure) return;
  }
}
