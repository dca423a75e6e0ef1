import { execFile } from "node:child_process";
import { readFile } from "node:fs/promises";
import { promisify } from "node:util";
import { hasCode } from "../../base/coded-error";

const LONGEST_LOOK_UP = 10_000;

async function outputOf(program: string, args: string[]): Promise<string> {
  return (await promisify(execFile)(program, args, { timeout: LONGEST_LOOK_UP, windowsHide: true })).stdout;
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return hasCode(error, "EPERM");
  }
}

async function isPostgresOnLinux(pid: number): Promise<boolean> {
  return /^\d+ \(postgres\) [^ZX]/.test(await readFile(`/proc/${pid}/stat`, "utf8").catch(() => ""));
}

async function isPostgresOnWindows(pid: number): Promise<boolean> {
  return /^"postgres\.exe"/im.test(await outputOf("tasklist", ["/FI", `PID eq ${pid}`, "/FO", "CSV", "/NH"]));
}

async function isPostgresOnUnix(pid: number): Promise<boolean> {
  const line = await outputOf("ps", ["-p", String(pid), "-o", "stat=", "-o", "comm="]);
  // The state, and then the program's name or its whole path.
  return /^[^Z]\S*\s+(.*\/)?postgres(:|$)/.test(line.trim());
}

/** Whether the process that postmaster.pid names is a PostgreSQL. After a restart, anything may have that id. */
export async function isPostgres(pid: number): Promise<boolean> {
  if (!Number.isInteger(pid) || pid <= 0) return false;
  if (process.platform === "linux") return isPostgresOnLinux(pid);
  if (!exists(pid)) return false;
  const lookUp = process.platform === "win32" ? isPostgresOnWindows : isPostgresOnUnix;
  // In doubt the lock stands, since two servers on one folder would ruin it.
  return lookUp(pid).catch(() => exists(pid));
}
