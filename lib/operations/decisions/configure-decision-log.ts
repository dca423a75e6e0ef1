import { z } from "zod";
import { saveDecisionLogSettings } from "../../store/decision-log-settings";
import { defineOperation } from "../kit/operation";
import { DECISION_LOG_STATUS } from "../schemas/logs";
import { decisionLogStatus } from "./get-decision-log";

export const DECISION_LOG_SETTINGS = z
  .strictObject({ enabled: z.boolean(), retentionDays: z.number().meta({ type: "integer" }) })
  .meta({ id: "DecisionLogSettings" });

export const configureDecisionLog = defineOperation({
  permission: "decisions.configure",
  input: DECISION_LOG_SETTINGS,
  output: DECISION_LOG_STATUS,
  async work(context, settings) {
    await saveDecisionLogSettings(context.store.db, context.actor, settings);
    return decisionLogStatus(context);
  },
});
