import { z } from "zod";
import { readAllDecisions, type DecisionRecord } from "../../store/decision-records";
import { defineOperation } from "../kit/operation";
import { inProcess } from "../schemas/basics";
import { DECISION_FILTER } from "../schemas/logs";

/** Every logged decision that passes a filter. They are fetched as they are asked for. */
export const exportDecisions = defineOperation({
  permission: "decisions.read",
  input: z.object(DECISION_FILTER),
  output: z.object({ records: inProcess<AsyncIterable<DecisionRecord>>() }),
  async work({ store, decider }, filter) {
    await decider.flushLog();
    return { records: readAllDecisions(store.searches, filter) };
  },
});
