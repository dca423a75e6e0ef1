import { expect, onTestFinished, test } from "vitest";
import { readDecisionLogSettings } from "../../lib/store/decision-log-settings";
import { DecisionRecorder } from "../../lib/store/decision-recorder";
import { openStore } from "../../lib/store/open";
import { newDatabase } from "../support/processes";

async function openLog() {
  const sessionLimits = { idle: 1, absolute: 1 };
  const { db, close } = await openStore({
    url: await newDatabase(),
    migrationsFolder: "prisma/migrations",
    sessionLimits,
  });
  onTestFinished(close);
  const log = new DecisionRecorder(db, { limits: { entries: 3, characters: 1000 } });
  const record = (userId, { at = Date.now(), size = 100 } = {}) =>
    log.record({ at, revision: 0, userId, operation: "read", type: "doc", objectId: "1", request: "{}".padEnd(size) });
  const stored = async () => (await db.decisionRecord.findMany({ orderBy: { id: "asc" } })).map(({ userId }) => userId);
  return { db, log, record, stored };
}

test("what the queue has no room for is counted, and the rest is written on stopping", async () => {
  const { db, log, record, stored } = await openLog();
  record("too large", { size: 1001 });
  for (const user of ["a", "b", "c", "too many"]) record(user);
  await log.stop();
  expect(await stored()).toEqual(["a", "b", "c"]);
  expect((await readDecisionLogSettings(db)).dropped).toBe(2);
});

test("entries past their retention go, and text that PostgreSQL cannot hold stops nothing", async () => {
  const { log, record, stored } = await openLog();
  record("old", { at: Date.now() - 31 * 24 * 3600_000 });
  record("a\0b\ud800");
  record("new");
  await log.flush();
  await log.purgeIfDue();
  expect(await stored()).toEqual([expect.stringMatching(/^a.b.$/), "new"]);
});
