import { afterAll, beforeAll, expect, test } from "vitest";
import { SMALL_HOSPITAL, textOf } from "../support/policies";
import { load, managing, newDatabase, runCommand, sql, startServer } from "../support/processes";
import { seeded } from "../support/random";
import { randomDocument } from "../support/random-policy";

let server, api, original;

beforeAll(async () => {
  const first = await startServer();
  await load(first, textOf(SMALL_HOSPITAL));
  await managing(first)("PUT", "/static-roles/archivist/members/mina");
  await first.stop();
  original = first.env.DATABASE_URL;
  server = await startServer();
  api = managing(server);
});
afterAll(() => server.stop());

const copyOfOriginal = () => newDatabase(`TEMPLATE ${/\/(test_\w+)/.exec(original)[1]}`);
const verify = (url, ...flags) => runCommand(["audit", "verify", ...flags], { env: { DATABASE_URL: url } });
const WITHOUT_TRIGGERS = "SET session_replication_role = replica;";

test("the policy as of each revision is the one exported then, across a snapshot", async () => {
  const exports = new Map();
  for (let step = 1; step <= 270; step++) {
    const isKept = step < 12 || step > 250;
    if (isKept) await load(server, randomDocument(seeded(step)));
    else await api("PUT", "/users/ann", { name: `Ann ${step}` });
    if (!isKept) continue;
    const { text, headers } = await api("GET", "/policy");
    exports.set(headers.get("x-policy-revision"), text);
  }
  expect((await sql(server.env.DATABASE_URL, `SELECT revision FROM "Snapshot"`)).rows).toEqual([{ revision: 256 }]);
  for (const [revision, text] of exports) expect((await api("GET", `/policy?revision=${revision}`)).text).toBe(text);
  expect((await api("GET", "/policy?at=2020-01-01T00:00:00Z")).json.users).toBeUndefined();
  expect((await api("GET", "/verification")).json.ok).toBe(true);
});

test("an undo is a new change, and one that lifts a guard needs confirming", async () => {
  await load(server, textOf(SMALL_HOSPITAL));
  const before = (await api("GET", "/policy")).json;
  const { revision } = (await api("PUT", "/dynamic-roles/never", { permissions: { handbook: ["read"] } })).json;
  expect((await api("POST", `/revisions/${revision}/undo`)).status).toBe(409);
  expect((await api("POST", `/revisions/${revision}/undo?liftGuards=true`)).json.revision).toBe(revision + 1);
  expect((await api("GET", "/policy")).json).toEqual(before);
});

test.each([`UPDATE "LogEntry" SET actor = 'x'`, `DELETE FROM "LogChange"`, `TRUNCATE "LogEntry" CASCADE`])(
  "the database refuses %s",
  (statement) => expect(sql(original, statement)).rejects.toThrow(/append-only/),
);

test.each([
  ["an altered entry", `UPDATE "LogEntry" SET actor = 'someone else' WHERE sequence = 2`, /Entry 2 .*altered/],
  ["an altered change", `UPDATE "LogChange" SET after = replace(after, 'mina', 'noah') WHERE sequence = 3`, /Entry 3/],
  ["a removed entry", `DELETE FROM "LogEntry" WHERE sequence = 2`, /Entry 2 is missing/],
  ["a removed change", `DELETE FROM "LogChange" WHERE sequence = 2 AND position = 0`, /Entry 2/],
  [
    "a change added far down an entry",
    `INSERT INTO "LogChange" SELECT sequence, 9999, kind, key, before, after FROM "LogChange" WHERE sequence = 3`,
    /Entry 3 .*altered/,
  ],
  [
    "an appended entry",
    `INSERT INTO "LogEntry" SELECT 4, NULL, at, actor, action, note, hash, hash FROM "LogEntry" WHERE sequence = 3`,
    /Entry 4/,
  ],
  ["an altered row", `UPDATE "User" SET disabled = false`, /tables differ.*gus/],
  ["a removed row", `DELETE FROM "Edge"`, /tables differ/],
  ["an added row", `INSERT INTO "User" VALUES ('ghost', NULL, false)`, /tables differ.*ghost/],
])("verification finds %s", async (_, statement, message) => {
  const url = await copyOfOriginal();
  await sql(url, WITHOUT_TRIGGERS + statement);
  expect(await verify(url)).toMatchObject({ code: 1, stdout: expect.stringMatching(message) });
});

test("a log that was cut off shows only against a head hash noted earlier", async () => {
  const url = await copyOfOriginal();
  const { headHash } = JSON.parse((await verify(url, "--json")).stdout);
  expect((await verify(url, "--head", headHash)).code).toBe(0);
  await sql(
    url,
    `${WITHOUT_TRIGGERS} DELETE FROM "LogChange" WHERE sequence = 3; DELETE FROM "LogEntry" WHERE sequence = 3;
     DELETE FROM "Member" WHERE "userId" = 'mina' AND layer = 'static'`,
  );
  expect((await verify(url)).code).toBe(0);
  expect(await verify(url, "--head", headHash)).toMatchObject({ code: 1, stdout: expect.stringMatching(/cut off/) });
});
