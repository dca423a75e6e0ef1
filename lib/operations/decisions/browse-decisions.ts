import { z } from "zod";
import { countDecisions, readDecisions, type DecisionSummary } from "../../store/decision-records";
import { readGivenUpIds } from "../../store/departures";
import { defineOperation } from "../kit/operation";
import { mapItems, PAGE_INPUT, pageOfStored, pageSchema, withNumericCursor } from "../kit/paging";
import { names } from "../schemas/basics";
import { DECISION_FILTER } from "../schemas/logs";

export const DECISION_SUMMARY = z.object({
  id: z.string(),
  at: z.date(),
  revision: z.int(),
  user: z.string(),
  isEarlierUser: z.boolean().describe("The id has been given up since, so whoever has it now may be someone else."),
  operation: z.string(),
  type: z.string(),
  objectId: z.string(),
  decision: z.boolean(),
  reason: z.string().optional(),
  activeRoles: names,
});

function describeDecision(record: DecisionSummary, givenUp: Map<string, number>): z.output<typeof DECISION_SUMMARY> {
  const { at, revision, userId: user, operation, type, objectId, activeRoles } = record;
  const outcome = { decision: record.reason === null, reason: record.reason ?? undefined };
  const isEarlierUser = (givenUp.get(user) ?? 0) > revision;
  return {
    id: String(record.id),
    at,
    revision,
    user,
    isEarlierUser,
    operation,
    type,
    objectId,
    ...outcome,
    activeRoles,
  };
}

/** Logged decisions, newest first, without their requests. */
export const browseDecisions = defineOperation({
  permission: "decisions.read",
  input: z.object({ ...DECISION_FILTER, ...PAGE_INPUT }),
  output: pageSchema(DECISION_SUMMARY),
  async work({ store: { searches, live }, decider }, input) {
    await decider.flushLog();
    const page = await pageOfStored(input, {
      read: (range) => readDecisions(searches, input, withNumericCursor(range, Number.MAX_SAFE_INTEGER)),
      keyOf: ({ id }) => String(id),
      count: (isFiltered) => countDecisions(searches, isFiltered ? input : {}),
    });
    const oldest = Math.min(live.revision, ...page.items.map(({ revision }) => revision));
    const givenUp = await readGivenUpIds(
      searches,
      page.items.map(({ userId }) => userId),
      oldest,
    );
    return mapItems(page, (record) => describeDecision(record, givenUp));
  },
});
