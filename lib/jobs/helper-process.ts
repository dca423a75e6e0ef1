import type { ChildProcess } from "node:child_process";
import { Worker } from "node:worker_threads";

// What a process needs that starts another to do work that may stall or run out of memory, and what that other one needs.

/** NODE_OPTIONS passes by itself. Other flags, such as a debugger's port, would clash with this process's. */
export const heapFlags = () =>
  process.execArgv.filter((flag) => /^--max[-_](old[-_]space|semi[-_]space|heap)[-_]size/.test(flag));

/** Collecting garbage on several threads would take every core at once, and decisions would wait for one. */
export const ONE_CORE_FLAG = "--single-threaded-gc";

const PARENT = "FA_RBAC_HELPER_OF";

export const helperEnvironment = () => ({ ...process.env, [PARENT]: String(process.pid) });
export const isHelper = () => process.env[PARENT] !== undefined;

/** The main thread may be parsing for minutes, so another one watches. On Windows, a child ends with its parent anyway. */
const WATCHER = `setInterval(() => {
  if (String(process.ppid) !== process.env.${PARENT}) process.kill(process.pid, "SIGKILL");
}, 200)`;

export function endWithParent(): void {
  new Worker(WATCHER, { eval: true, execArgv: [] }).unref();
}

/** How V8's last words begin. */
export const OUT_OF_MEMORY = /\s*(<--- Last few GCs --->|FATAL ERROR: |#\s*# Fatal (JavaScript|javascript|process))/;

/** The system ends a process with SIGKILL when the machine or the container has no memory left. */
export const ranOutOfMemory = ({ signalCode }: ChildProcess, errorOutput: string) =>
  signalCode === "SIGKILL" || OUT_OF_MEMORY.test(errorOutput);
