import { z } from "zod";
import { readDecisionLogSettings } from "../../store/decision-log-settings";
import { defineOperation, type Service } from "../kit/operation";
import { DECISION_LOG_STATUS } from "../schemas/logs";

export type DecisionLogStatus = z.output<typeof DECISION_LOG_STATUS>;

export async function decisionLogStatus({ store, decider }: Service): Promise<DecisionLogStatus> {
  const { dropped, ...settings } = await readDecisionLogSettings(store.db);
  const { isForcedOff, queued, unreportedDrops, failure } = await decider.logState();
  return {
    ...settings,
    dropped: dropped + unreportedDrops,
    failure: failure && { since: new Date(failure.since), cause: failure.cause, queued },
    isForcedOff,
  };
}

export const getDecisionLog = defineOperation({
  permission: "decisions.read",
  input: z.object({}),
  output: DECISION_LOG_STATUS,
  work: decisionLogStatus,
});
