import { spawn, type SpawnOptions } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const LAST_WORDS_TIME = 500;

/**
 * Runs a program until it exits, and fails with what it wrote to standard error.
 * It does not wait for the pipe to close: on Windows, the server that pg_ctl starts inherits it and keeps it open.
 */
export async function runToExit(file: string, args: string[], options: SpawnOptions): Promise<void> {
  const child = spawn(file, args, { ...options, stdio: ["ignore", "ignore", "pipe"], windowsHide: true });
  let complaint = "";
  child.stderr?.setEncoding("utf8").on("data", (text: string) => (complaint += text));
  const closed = new Promise((resolve) => child.once("close", resolve));
  try {
    const [code, signal] = await once(child, "exit");
    if (code === 0) return;
    await Promise.race([closed, sleep(LAST_WORDS_TIME)]);
    throw new Error(complaint.trim() || `${path.basename(file)} ended with ${signal ?? `code ${code}`}`);
  } finally {
    child.stderr?.destroy();
  }
}
