import { writeFileSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { signedIn } from "../support/console-client";
import { assign, mayOrder, revoke, SHOP } from "../support/fault-scenes";
import { load, managing, newDatabase, runCommand, scratchFolder, startServer } from "../support/processes";

const HEAP = "--max-old-space-size=512";
const NO_MEMORY = expect.stringMatching(/too little memory.* 512 MB/);

const repeated = (count, item) => Array(count).fill(item).join();
const EMPTY_USERS = `{"format":1,"users":[${repeated(2_000_000, "{}")}]}`;

/** A few lines that take about ten megabytes a role once compiled, and are quick to store. */
function heavyRoles(prefix, count) {
  const role = { rule: `user.id.matches("(${"[ab]".repeat(100)}){1000}")` };
  const names = Array.from({ length: count }, (_, index) => `${prefix}${index}`);
  return { format: 1, staticRoles: Object.fromEntries(names.map((name) => [name, role])) };
}

/** Valid, and short, but its aliases stand for 900,000 memberships. */
const ALIASED_MEMBERS = [
  "format: 1",
  `users: [${Array.from({ length: 1000 }, (_, index) => `{id: u${index}}`).join()}]`,
  "staticRoles:",
  `  r: {members: &all [${Array.from({ length: 1000 }, (_, index) => `u${index}`).join()}]}`,
  ...Array.from({ length: 900 }, (_, index) => `  r${index}: {members: *all}`),
].join("\n");

function formOf(text, kind) {
  const form = new FormData();
  form.set("kind", kind);
  form.set("file", new Blob([text]), "upload");
  return form;
}

describe("a server with a heap of 512 MB", () => {
  let server, api, browser;
  beforeAll(async () => {
    server = await startServer({ NODE_OPTIONS: HEAP });
    api = managing(server);
    browser = await signedIn(server);
    await load(server, SHOP);
    await assign(server, "u1");
  });
  afterAll(async () => {
    const mayStillOrder = await mayOrder(server, "u1");
    const { stderr } = await server.stop();
    expect(mayStillOrder).toBe(true);
    expect(stderr).not.toMatch(/FATAL|out of memory/);
  });

  test("refuses two million empty users, sent in several ways at once", async () => {
    const [replaced, merged, inConsole, inWizard] = await Promise.all([
      api("PUT", "/policy", EMPTY_USERS),
      api("PUT", "/policy?merge=true&dryRun=true", EMPTY_USERS),
      browser.route("POST", "/document", EMPTY_USERS),
      browser.route("POST", "/import/inspect", formOf(EMPTY_USERS, "document")),
    ]);
    expect([replaced, merged, inConsole].map(({ status }) => status)).toEqual([422, 422, 422]);
    expect(replaced.json.errors).toHaveLength(1001);
    expect(replaced.json.errors[999]).toMatchObject({ path: "users[999]", line: 1, column: 22 + 999 * 3 });
    expect(inWizard.value.forecasts.replace.problems).toHaveLength(1001);
  });

  test("refuses a valid policy that would not fit, however it comes, and stores nothing", async () => {
    const document = heavyRoles("heavy", 12);
    const { id } = (await api("POST", "/drafts", { name: "Large" })).json;
    const { headers } = await api("GET", "/policy");
    for (const query of ["", "?merge=true", "?dryRun=true", `?draft=${id}`])
      expect(await api("PUT", `/policy${query}`, document)).toMatchObject({ status: 413, json: { detail: NO_MEMORY } });
    const inWizard = await browser.route("POST", "/import", formOf(JSON.stringify(document), "document"));
    expect(inWizard).toMatchObject({ status: 413, problem: { detail: NO_MEMORY } });
    expect((await api("GET", "/policy")).headers.get("etag")).toBe(headers.get("etag"));
  });

  test("refuses a short YAML document whose aliases would fill the heap", async () => {
    expect(await api("PUT", "/policy", ALIASED_MEMBERS)).toMatchObject({ status: 413, json: { detail: NO_MEMORY } });
  });

  test("refuses the console's edits, mined roles and rule previews that would fill it", async () => {
    const edit = `{"action":"disable","disabled":true,"users":[${repeated(10_000_000, "{}")}]}`;
    const rule = Array(20)
      .fill(`user.id.matches("(${"a".repeat(900)}){1000}")`)
      .join("||");
    const replies = [
      await browser.route("POST", "/edit", edit),
      await browser.route("POST", "/mine/draft", edit),
      await browser.route("POST", "/matches", { layer: "static", rule, types: [] }),
    ];
    for (const reply of replies) expect(reply).toMatchObject({ status: 413, problem: { detail: NO_MEMORY } });
  });

  test("refuses more pairs to mine than a table may have", async () => {
    const reply = await browser.route("POST", "/mine?from=file", "a,b\n".repeat(2_000_000));
    expect(reply).toMatchObject({ status: 413, problem: { detail: expect.stringMatching(/1,000,000 rows/) } });
  });
});

test("with the heap as a flag, a policy that grew by merges takes no more, but can still be cut back", async () => {
  const env = { DATABASE_URL: await newDatabase() };
  const server = await startServer(env, { nodeFlags: [HEAP] });
  onTestFinished(() => server.stop());
  const api = managing(server);
  const merge = (document) => api("PUT", "/policy?merge=true", document);
  await load(server, SHOP);
  await assign(server, "u1");
  for (const prefix of ["a", "b"]) expect((await merge(heavyRoles(prefix, 4))).status).toBe(200);
  expect(await merge(heavyRoles("c", 4))).toMatchObject({ status: 413, json: { detail: NO_MEMORY } });

  // A command with a larger heap takes the policy past what this server would.
  const input = JSON.stringify(heavyRoles("d", 4));
  const roomy = { env, input, nodeFlags: ["--max-old-space-size=2048"] };
  expect((await runCommand(["import", "--merge", "-"], roomy)).code).toBe(0);
  expect((await merge({ format: 1, users: [{ id: "newcomer" }] })).status).toBe(413);
  expect((await merge({ format: 1, users: [{ id: "u2", disabled: true }, { id: "newcomer" }] })).status).toBe(200);
  expect((await revoke(server, "u1")).status).toBe(200);
  expect(await mayOrder(server, "u1")).toBe(false);
  expect((await api("PUT", "/policy", SHOP)).status).toBe(200);
});

describe("a command", () => {
  const small = { nodeFlags: ["--max-old-space-size=64"] };
  function fileOf(text) {
    const file = path.join(scratchFolder(), "input");
    writeFileSync(file, text);
    return file;
  }

  test("lists the first faults of two million empty users within 512 MB", async () => {
    const { code, stderr } = await runCommand(["lint", "-"], { input: EMPTY_USERS, env: { NODE_OPTIONS: HEAP } });
    expect(code).toBe(2);
    expect(stderr.trim().split("\n").slice(-2)).toEqual([
      '(standard input):1:3019: users[999]: "id" is missing.',
      "(standard input): There are more problems than these 1,000.",
    ]);
  });

  test.each([
    [["lint"], () => EMPTY_USERS],
    [["check", "--policy"], () => EMPTY_USERS],
    [["import"], () => EMPTY_USERS],
    [["convert", "--from", "users"], () => `id\n${"somebody\n".repeat(900_000)}`],
  ])("%j says in one line that its input does not fit", async (args, text) => {
    const { code, stdout, stderr } = await runCommand([...args, fileOf(text())], small);
    expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
    expect(stderr).toMatch(/^There is too little memory for input of this size\. The heap is 64 MB.*\n$/);
  });

  test("with a large input that fits, still reads its requests and gives its answers", async () => {
    const policy = fileOf(JSON.stringify(SHOP) + " ".repeat(1_000_000));
    const input =
      '{"subject":{"type":"user","id":"u1"},"action":{"name":"order"},"resource":{"type":"invoice","id":"1"}}\n';
    expect(await runCommand(["check", "--policy", policy], { ...small, input })).toEqual({
      code: 0,
      stdout: '{"decision":false,"context":{"reason":"no_static_role"}}\n',
      stderr: "",
    });
  });
});
