import { expect, onTestFinished, test } from "vitest";
import { summarizeRecentDecisions } from "../../lib/operations/decisions/summarize-decisions";
import { DAY } from "../../lib/rules/instant";
import { readUsage } from "../../lib/store/decision-records";
import { openContext } from "../support/in-process";

test("decisions are counted by day, and an unused permission waits for two weeks of them", async () => {
  const context = await openContext();
  onTestFinished(() => context.store.close());
  const { db } = context.store;
  const now = Date.now();
  const asked = { revision: 0, operation: "read", type: "chart", objectId: "1", request: "{}" };
  const log = (daysAgo, userId, reason = null) =>
    db.decisionRecord.create({ data: { ...asked, at: new Date(now - daysAgo * DAY), userId, reason } });
  for (const user of ["bo", "cy", "bo"]) await log(3, user, "no_static_role");
  await log(1, "ann");
  expect(await readUsage(db, now)).toBeUndefined();

  await log(15, "di", "no_static_role");
  expect((await readUsage(db, now)).wasAllowed("ann", "chart", "read")).toBe(true);
  const { days, denials } = await summarizeRecentDecisions(context, {});
  const dayOf = (daysAgo) => new Date(now - daysAgo * DAY).toISOString().slice(0, 10);
  expect(days.filter(({ allowed, denied }) => allowed + denied > 0)).toEqual([
    { day: dayOf(3), allowed: 0, denied: 3 },
    { day: dayOf(1), allowed: 1, denied: 0 },
  ]);
  expect(denials).toMatchObject([
    { user: "bo", times: 2, latestId: "3" },
    { user: "cy", times: 1 },
  ]);
});
