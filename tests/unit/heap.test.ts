import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { buildSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { finish } from "../../lib/base/work";
import { findRuleMatchesInSteps } from "../../lib/console/rule-matches";
import { Documents } from "../../lib/jobs/documents";
import { HEAP_BYTES, makeRoom } from "../../lib/jobs/heap";
import { requireRoomInSteps } from "../../lib/jobs/policy-room";
import { SizedCache } from "../../lib/jobs/sized-cache";
import { inSlices } from "../../lib/jobs/slices";
import { diffPolicies } from "../../lib/policy/changes";
import { policyFromData } from "../../lib/policy/document/read";
import { emptyPolicy } from "../../lib/policy/model";
import { measureGrowthInSteps } from "../../lib/policy/weight";
import { engineOf, thrownBy } from "../support/policies";

const usersNamed = (count) => Array.from({ length: count }, (_, index) => ({ id: `u${index}` }));

/** A program that can import from lib, in a file that goes with the test. */
function scriptOf(contents) {
  const folder = mkdtempSync(path.join(tmpdir(), "script-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const outfile = path.join(folder, "script.mjs");
  buildSync({ stdin: { contents, resolveDir: "lib" }, outfile, bundle: true, format: "esm", platform: "node" });
  return outfile;
}

test("a cache of large things keeps fewer of them, and gives them all up when the heap is crowded", () => {
  const cache = new SizedCache(3, 100);
  const kept = () => [..."abcde"].filter((key) => cache.get(key));
  for (const key of "abcd") cache.set(key, key, 10);
  expect(kept()).toEqual([..."bcd"]);
  cache.set("e", "e", 85);
  expect(kept()).toEqual([..."de"]);
  cache.set("a", "a", 500);
  expect(makeRoom()).toBe(true);
  expect(kept()).toEqual(["a"]);
  expect(makeRoom(HEAP_BYTES)).toBe(false);
  expect(kept()).toEqual([]);
});

test("work that would fill the heap is refused, and its process lives", async () => {
  const script = scriptOf(`
    import { finish } from "./base/work";
    import { withinHeapInSteps } from "./jobs/heap";
    function* hoard() {
      for (const kept = []; ; yield 0) kept.push(Array(10_000).fill(0));
    }
    try {
      finish(withinHeapInSteps(hoard(), "this"));
    } catch ({ kind }) {
      process.exitCode = kind === "too_large" ? 7 : 1;
    }`);
  const [exitCode] = await once(spawn(process.execPath, ["--max-old-space-size=128", script]), "exit");
  expect(exitCode).toBe(7);
});

test("in a policy that is too large already, what revokes is let through, and what only adds is not", () => {
  const users = usersNamed(10_000);
  const ids = users.map(({ id }) => id);
  const stored = { format: 1, users, staticRoles: { buyer: { members: ids }, approver: {} } };
  const policy = policyFromData(stored);
  function change(sections) {
    const changes = diffPolicies(policy, policyFromData({ ...stored, ...sections }));
    finish(requireRoomInSteps(policy, finish(measureGrowthInSteps(changes)), 1000));
  }
  const ended = ids.map((user) => ({ user, until: "2026-01-01T00:00:00Z" }));
  change({ staticRoles: { buyer: { members: ended }, approver: {} } });
  change({ users: users.map((user) => ({ ...user, disabled: true })) });
  change({ constraints: { apart: { roles: ["buyer", "approver"] } } });
  expect(thrownBy(() => change({ users: usersNamed(10_001) })).kind).toBe("too_large");
  expect(thrownBy(() => change({ staticRoles: { buyer: { members: ended }, approver: { members: ids } } })).kind).toBe(
    "too_large",
  );
});

test("large uploads take turns, and only so many wait", async () => {
  const documents = new Documents();
  const files = [{ name: "", bytes: Buffer.allocUnsafeSlow(100 * 1024 * 1024) }];
  let working = 0;
  async function work() {
    const atOnce = ++working;
    await new Promise(setImmediate);
    working--;
    return atOnce;
  }
  const outcomes = await Promise.allSettled(Array.from({ length: 5 }, () => documents.inTurn(files, work)));
  expect(outcomes.map(({ value, reason }) => value ?? reason.kind)).toEqual([1, 1, 1, 1, "unavailable"]);
  expect(await documents.inTurn(files, work)).toBe(1);
});

test("a job's process is ended when it is cancelled, and its death is a refusal only if memory ran out", async () => {
  const given = { policy: emptyPolicy(), files: [{ name: "", bytes: Buffer.alloc(1_000_000) }] };
  const run = (source, watch = {}) => new Documents(scriptOf(source)).run("readPairs", {}, { ...given, ...watch });
  const leaving = new AbortController();
  const onProgress = (progress) => progress > 0 && leaving.abort();
  const stuck = run("process.send({ progress: 0.5 }, () => { for (;;); });", { signal: leaving.signal, onProgress });
  await expect(stuck).rejects.toMatchObject({ kind: "cancelled" });
  await expect(run('process.kill(process.pid, "SIGKILL");')).rejects.toMatchObject({ kind: "too_large" });
  await expect(run('throw new Error("A fault of ours.");')).rejects.toThrow(/ended with 1.*A fault of ours/s);
});

test("a helper that is busy ends with its parent", async () => {
  const script = scriptOf(`
    import { spawn } from "node:child_process";
    import { endWithParent, helperEnvironment, isHelper } from "./jobs/helper-process";
    if (isHelper()) {
      endWithParent();
      console.log("busy");
      for (const end = Date.now() + 300_000; Date.now() < end; );
    } else {
      spawn(process.execPath, [process.argv[1]], { env: helperEnvironment(), stdio: "inherit" });
    }`);
  const parent = spawn(process.execPath, [script]);
  await once(parent.stdout, "data");
  parent.kill("SIGKILL");
  // The output closes only when the helper, which shares it, has gone too.
  expect(await once(parent, "close")).toEqual([null, "SIGKILL"]);
});

test("a rule's preview can pause after each user, and stops when nobody waits for it", async () => {
  const engine = engineOf({ format: 1, users: usersNamed(2000) });
  const question = { layer: "static", rule: 'user.id.endsWith("00")', types: [] };
  expect(finish(findRuleMatchesInSteps(engine, question)).users).toMatchObject({ of: 2000, always: { total: 19 } });
  expect([...findRuleMatchesInSteps(engine, question)].length).toBeGreaterThanOrEqual(2000);

  // Each user takes a rule's whole budget, which for all of them would be minutes.
  const list = `[${Array(300).fill(1)}]`;
  const rule = `${list}.exists(a, ${list}.exists(b, ${list}.exists(c, string(a + b + c) == user.id)))`;
  const leaving = new AbortController();
  const watch = { signal: leaving.signal, onProgress: (progress) => progress > 0 && leaving.abort() };
  const preview = inSlices(findRuleMatchesInSteps(engine, { ...question, rule }), watch);
  await expect(preview).rejects.toMatchObject({ kind: "cancelled" });
});
