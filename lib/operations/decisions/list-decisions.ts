import { z } from "zod";
import { countDecisions, readDecisions, type DecisionRecord } from "../../store/decision-records";
import { defineOperation } from "../kit/operation";
import { mapItems, PAGE_INPUT, pageOfStored, pageSchema, withNumericCursor } from "../kit/paging";
import { names } from "../schemas/basics";
import { DECISION_FILTER } from "../schemas/logs";

const LOGGED_DECISION = z
  .object({
    id: z.string(),
    at: z.date(),
    revision: z.int(),
    user: z.string(),
    operation: z.string(),
    type: z.string(),
    objectId: z.string(),
    decision: z.boolean(),
    reason: z.string().optional(),
    activeRoles: names,
    request: z.string().describe("The JSON text that was decided."),
  })
  .meta({ id: "LoggedDecision" });

function describeDecision(record: DecisionRecord): z.output<typeof LOGGED_DECISION> {
  const { at, revision, userId: user, operation, type, objectId, activeRoles, request } = record;
  const outcome = { decision: record.reason === null, reason: record.reason ?? undefined };
  return { id: String(record.id), at, revision, user, operation, type, objectId, ...outcome, activeRoles, request };
}

/** Logged decisions, newest first. */
export const listDecisions = defineOperation({
  permission: "decisions.read",
  input: z.object({ ...DECISION_FILTER, ...PAGE_INPUT }),
  output: pageSchema(LOGGED_DECISION),
  async work({ store: { db }, decisions }, input) {
    await decisions.flush();
    const page = await pageOfStored(input, {
      read: (range) => readDecisions(db, input, withNumericCursor(range, Number.MAX_SAFE_INTEGER)),
      keyOf: ({ id }) => String(id),
      count: (isFiltered) => countDecisions(db, isFiltered ? input : {}),
    });
    return mapItems(page, describeDecision);
  },
});
