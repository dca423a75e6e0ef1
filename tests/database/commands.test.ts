import { writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { hospitalServer } from "../support/hospital-server";
import { ask, SMALL_HOSPITAL, textOf } from "../support/policies";
import { ADMIN, managing, runCommand, scratchFolder } from "../support/processes";

const server = hospitalServer();

function hospitalWith(from, to) {
  const file = path.join(scratchFolder(), "policy.yaml");
  writeFileSync(file, textOf(SMALL_HOSPITAL).replace(from, to));
  return file;
}

test("check answers each line, and goes on after a malformed one", async () => {
  const lines = [
    { ...ask("007", "read", "handbook"), at: "2026-03-02T15:00:00Z" },
    { subject: "mina" },
    { ...ask("mina", "read", "handbook"), activeRoles: [] },
  ];
  const input = lines.map((line) => JSON.stringify(line)).join("\r\n");
  const { code, stdout } = await runCommand(["check", "--policy", SMALL_HOSPITAL], { input });
  expect(code).toBe(2);
  expect(stdout.trim().split("\n")).toEqual([
    '{"decision":true}',
    expect.stringMatching(/^\{"decision":false,"context":\{"error":/),
    '{"decision":false,"context":{"reason":"no_static_role"}}',
  ]);
});

test("test and lint exit 0 when all is well, and 1 when not", async () => {
  expect((await runCommand(["test", SMALL_HOSPITAL])).code).toBe(0);
  expect(await runCommand(["test", hospitalWith("disabled: true", "disabled: false")])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("a disabled user gets nothing"),
  });
  expect((await runCommand(["lint", "examples/protected-app/policy.yaml"])).code).toBe(0);
  expect(await runCommand(["lint", SMALL_HOSPITAL])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("remy"),
  });
});

test.each([
  [["test", "missing.yaml"], /missing\.yaml/],
  [["test", "examples"], /examples/],
  [["lint", "package.json"], /package\.json:\d+:\d+/],
  [["diff", SMALL_HOSPITAL, SMALL_HOSPITAL, "--at", "noon"], /--at/],
  [["check"], /--policy/],
  [["nonsense"], /unknown command/],
])("%j exits 2 with a message and no stack trace", async (args, message) => {
  const { code, stdout, stderr } = await runCommand(args);
  expect([code, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("diff and a dry run give the same impact", async () => {
  const changed = hospitalWith("members: [cleo, dara]", "members: [cleo, noah]");
  const { gained, lost } = JSON.parse((await runCommand(["diff", SMALL_HOSPITAL, changed, "--json"])).stdout);
  expect([gained, lost].map((rows) => rows.map(({ user, operation }) => `${user} ${operation}`))).toEqual([
    ["noah approve", "noah read"],
    ["dara approve", "dara read"],
  ]);
  expect((await managing(server)("PUT", "/policy?dryRun=true", textOf(changed))).json).toMatchObject({ gained, lost });
});

test("an import reaches a running server, and lifts a guard only when told to", async () => {
  const opened = hospitalWith(", guarded: { dynamic: [purge] }", "");
  const importing = (...flags) => runCommand(["import", opened, ...flags], { env: server.env });
  expect((await importing("--dry-run")).code).toBe(0);
  expect(await importing()).toMatchObject({ code: 2, stderr: expect.stringContaining("--lift-guards") });
  const { revision } = JSON.parse((await importing("--lift-guards", "--json")).stdout);
  expect(await server.decide(ask("cleo", "purge", "archive"), { "X-Min-Revision": revision })).toEqual({
    decision: true,
  });
});

test("reset-password prints a new password, for a known account only", async () => {
  const reset = (email) => runCommand(["admin", "reset-password", email, "--json"], { env: server.env });
  expect(JSON.parse((await reset(ADMIN.email)).stdout).password).toMatch(/^\S{16,}$/);
  expect((await reset("nobody@example.org")).code).toBe(2);
});
