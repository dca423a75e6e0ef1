import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Cluster } from "../../lib/store/embedded/cluster";
import { scratchFolder } from "../support/processes";

const SHARED_CLUSTER = path.join(process.env.FA_RBAC_TEST_SCRATCH, "postgres");
const realPostgres = () => Number.parseInt(readFileSync(path.join(SHARED_CLUSTER, "postmaster.pid"), "utf8"));

/** A cluster whose programs are these shell scripts. */
function clusterWith(scripts = {}) {
  const folder = scratchFolder();
  const bin = path.join(folder, "bin");
  mkdirSync(bin);
  for (const [name, script] of Object.entries(scripts))
    writeFileSync(path.join(bin, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return { cluster: new Cluster(folder, folder), folder, bin, lockFile: path.join(folder, "postmaster.pid") };
}

const lockOf = (pid) => `${pid}\n/data\n1700000000\n5555\n`;

function pretendToBe(platform) {
  const real = process.platform;
  Object.defineProperty(process, "platform", { value: platform });
  onTestFinished(() => void Object.defineProperty(process, "platform", { value: real }));
}

function findProgramsIn(folder) {
  vi.stubEnv("PATH", folder);
  onTestFinished(() => void vi.unstubAllEnvs());
}

async function stranger() {
  const child = spawn(process.execPath, ["-e", "process.stdin.resume()"]);
  onTestFinished(() => void child.kill());
  await once(child, "spawn");
  return child.pid;
}

describe.skipIf(process.platform === "win32")("the embedded cluster", () => {
  test.each([
    ["succeeds", "exit 0", "started"],
    ["fails", "echo 'no room' >&2; exit 1", "no room"],
  ])("hears that pg_ctl %s while the server keeps its pipes open", { timeout: 30_000 }, async (_, ending, outcome) => {
    const { cluster, folder } = clusterWith({ pg_ctl: `sleep 100 & echo $! > server; ${ending}` });
    onTestFinished(() => void process.kill(Number(readFileSync(path.join(folder, "server"), "utf8"))));
    const started = cluster.start(5555).then(() => "started");
    expect(await started.catch(({ message }) => message)).toBe(outcome);
  });

  test("outside Linux, clears a lock whose process id a stranger has, and keeps PostgreSQL's", async () => {
    const { cluster, lockFile } = clusterWith();
    writeFileSync(lockFile, lockOf(await stranger()));
    pretendToBe("darwin");
    expect(await cluster.runningPort()).toBeUndefined();
    expect(existsSync(lockFile)).toBe(false);

    writeFileSync(lockFile, lockOf(realPostgres()));
    expect(await cluster.runningPort()).toBe(5555);
  });

  test.each([
    ["a stranger", `echo '"svchost.exe","7","Services","0","9,000 K"'`, undefined],
    ["PostgreSQL", `echo '"postgres.exe","7","Console","1","9,000 K"'`, 5555],
    ["nothing, since it fails", "exit 1", 5555],
  ])("on Windows, goes by tasklist when it names %s", async (_, tasklist, port) => {
    const { cluster, bin, lockFile } = clusterWith({ tasklist });
    writeFileSync(lockFile, lockOf(await stranger()));
    findProgramsIn(bin);
    pretendToBe("win32");
    expect(await cluster.runningPort()).toBe(port);
    expect(existsSync(lockFile)).toBe(port !== undefined);
  });

  test("clears an empty lock, but not one that is just being written", async () => {
    const { cluster, lockFile } = clusterWith();
    writeFileSync(lockFile, "");
    await cluster.runningPort();
    expect(existsSync(lockFile)).toBe(true);

    utimesSync(lockFile, 1, 1);
    await cluster.runningPort();
    expect(existsSync(lockFile)).toBe(false);
  });
});
