import { z } from "zod";
import { EFFECTS, MOST_OBJECTS_LISTED } from "../../analysis/impact/access-change";
import { CONFLICT, GUARD, PERMISSION, TEST_RESULT } from "./access";
import { instant, names } from "./basics";
import { TALLIES } from "./changes";
import { IDLE_CONDITION } from "./idle-condition";

export const SUMMARY = z.object({
  changes: TALLIES,
  liftedGuards: z.array(GUARD),
  conflicts: z.array(CONFLICT).describe("All that there are afterwards."),
  failedTests: z.array(TEST_RESULT),
  notices: z.array(z.string()).describe("What to know that the changes do not show, in words."),
});

export const SOME_OBJECTS = z
  .object({ count: z.int(), ids: names.describe(`At most ${MOST_OBJECTS_LISTED} of them.`) })
  .meta({ id: "SomeObjects" });

const ACCESS_CHANGE = {
  user: z.string(),
  ...PERMISSION.shape,
  before: z.string().optional().describe("The conditions in words, with their dates, where there was access."),
  after: z.string().optional().describe("The conditions in words, with their dates, where there is access."),
  note: z.string().optional().describe("What differs that the conditions do not show."),
  sessionsOnly: z.literal(true).optional().describe("All that differs is which chosen roles give the access."),
  objectsGained: SOME_OBJECTS.optional().describe("Stored objects that come into reach, where a rule decides that."),
  objectsLost: SOME_OBJECTS.optional().describe("Stored objects that go out of reach, where a rule decides that."),
};

const ACCESS_CHANGES = z.array(z.object(ACCESS_CHANGE).meta({ id: "AccessChange" }));

const LATER_CHANGE = z
  .object({ ...ACCESS_CHANGE, effect: z.enum(EFFECTS), from: instant.describe("When it first differs in this way.") })
  .meta({ id: "LaterChange" });

const TOTAL = z.object({ users: z.int(), permissions: z.int() }).meta({ id: "Total" });

const OBJECT_TOTAL = z
  .object({ ...TOTAL.shape, objects: z.int().describe("Each counts once for every row of `changed` that has it.") })
  .meta({ id: "ObjectTotal" });

/** As previewAsJson writes it. */
export const PREVIEW = z.object({
  ...SUMMARY.shape,
  addedGuards: z.array(GUARD),
  renameDoubts: names.describe("Why a rename in it might change a decision."),
  addedWays: names.describe("Conditions that widen access, since any one role of a layer is enough."),
  newHoldings: names.describe("Which roles a new user gets by rule, and who gets a new role, in words."),
  waysToGet: names.describe("Changes to roles' `owners` and `requestable`, and to what such roles give, in words."),
  idleConditions: z.array(IDLE_CONDITION).describe("Rules and schedules that nobody would have to meet."),
  newConflicts: z.array(CONFLICT),
  brokenTests: names,
  totals: z.object({
    gained: TOTAL,
    lost: TOTAL,
    changed: TOTAL,
    later: TOTAL,
    objectsGained: OBJECT_TOTAL,
    objectsLost: OBJECT_TOTAL,
  }),
  gained: ACCESS_CHANGES,
  lost: ACCESS_CHANGES,
  changed: ACCESS_CHANGES,
  later: z.array(LATER_CHANGE).describe("What differs only from some later instant."),
});
