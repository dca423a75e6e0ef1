import { beforeAll, expect, test } from "vitest";
import { withLogLock } from "../../lib/store/locks";
import { appendToLog, loggedChange } from "../../lib/store/log";
import { verifyLog } from "../../lib/store/verify";
import { databaseOf, runOn, storeAt } from "../support/installations";
import { SMALL_HOSPITAL } from "../support/policies";
import { newDatabase, runCommand, sql } from "../support/processes";

let original;

beforeAll(async () => {
  original = await newDatabase();
  await runOn(original, "import", SMALL_HOSPITAL);
});

const entryAt = (sequence) =>
  `INSERT INTO "LogEntry" VALUES (${sequence}, NULL, now(), 'someone', 'sign-in', NULL, '', '')`;
const changeAt = (sequence, position) => `INSERT INTO "LogChange" VALUES (${sequence}, ${position}, 'user', '{x}')`;

/** Entry 1 is an import. Entry 2 makes no revision, and has as many changes as fill one page and start another. */
async function verifyAfter(statement) {
  const url = await newDatabase(`TEMPLATE ${databaseOf(original)}`);
  const { db } = await storeAt(url);
  const changes = Array.from({ length: 251 }, (_, index) => loggedChange("account", [`${index}`], null, {}));
  await withLogLock(db, (transaction) => appendToLog(transaction, { actor: { label: "a" }, action: "a", changes }));
  await sql(url, `SET session_replication_role = replica; ${statement}`);
  return verifyLog(db);
}

test("an untouched log verifies", async () => {
  expect(await verifyAfter("SELECT 1")).toMatchObject({ ok: true, entries: 2 });
});

test.each([
  ["an entry with sequence 0", entryAt(0), /Entry 0 is outside the chain/],
  ["an entry with a negative sequence", entryAt(-7), /Entry -7 is outside the chain/],
  ["a change before the first entry", changeAt(0, 0), /changes of entry 0/],
  ["a change after the last entry", changeAt(3, 0), /changes of entry 3/],
  ["a change at a negative position", changeAt(2, -1), /Entry 2 .*altered/],
  ["changes that were renumbered", `UPDATE "LogChange" SET position = -1 WHERE position = 0`, /Entry 1 .*misnumbered/],
  [
    "a change that repeats the last position of a page",
    `ALTER TABLE "LogChange" DROP CONSTRAINT "LogChange_pkey";
     INSERT INTO "LogChange" SELECT * FROM "LogChange" WHERE sequence = 2 AND position = 249`,
    /1 row outside the chain/,
  ],
  ["an empty list of renames, which would hide one", `UPDATE "LogEntry" SET renames = '[]'`, /Entry 1 lists renames/],
  ["renames without a revision", `UPDATE "LogEntry" SET renames = '[{}]' WHERE sequence = 2`, /Entry 2 lists renames/],
])("verification finds %s", async (_, statement, message) => {
  expect(await verifyAfter(statement)).toMatchObject({
    ok: false,
    problem: { message: expect.stringMatching(message) },
  });
});

test.each(["", "&schema=mistyped"])(
  "a database that has never been used does not pass for intact (%s)",
  async (query) => {
    const url = await newDatabase();
    const { code, stderr } = await runCommand(["audit", "verify"], { env: { DATABASE_URL: url + query } });
    expect([code, stderr]).toEqual([2, expect.stringContaining("has not been used by FA-RBAC")]);
    expect((await sql(url, "SELECT 1 FROM pg_class WHERE relname = 'LogEntry'")).rowCount).toBe(0);
  },
);
