import { z } from "zod";
import { CONFLICT, GUARD, PERMISSION, TEST_RESULT } from "./access";
import { names } from "./basics";
import { TALLIES } from "./changes";
import { IDLE_CONDITION } from "./idle-condition";

export const SUMMARY = z.object({
  changes: TALLIES,
  liftedGuards: z.array(GUARD),
  conflicts: z.array(CONFLICT).describe("All that there are afterwards."),
  failedTests: z.array(TEST_RESULT),
  notices: z.array(z.string()).describe("What to know that the changes do not show, in words."),
});

const ACCESS_CHANGES = z.array(
  z
    .object({
      user: z.string(),
      ...PERMISSION.shape,
      before: z.string().optional().describe("The conditions in words, where there was access."),
      after: z.string().optional().describe("The conditions in words, where there is access."),
    })
    .meta({ id: "AccessChange" }),
);

const TOTAL = z.object({ users: z.int(), permissions: z.int() }).meta({ id: "Total" });

/** As previewAsJson writes it. */
export const PREVIEW = z.object({
  ...SUMMARY.shape,
  addedGuards: z.array(GUARD),
  renameDoubts: names.describe("Why a rename in it might change a decision."),
  idleConditions: z.array(IDLE_CONDITION).describe("Rules and schedules that nobody would have to meet."),
  newConflicts: z.array(CONFLICT),
  brokenTests: names,
  totals: z.object({ gained: TOTAL, lost: TOTAL, changed: TOTAL }),
  gained: ACCESS_CHANGES,
  lost: ACCESS_CHANGES,
  changed: ACCESS_CHANGES,
});
