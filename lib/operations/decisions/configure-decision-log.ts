import { z } from "zod";
import { defineOperation } from "../kit/operation";
import { DECISION_LOG_STATUS } from "../schemas/logs";

export const DECISION_LOG_SETTINGS = z
  .strictObject({ enabled: z.boolean(), retentionDays: z.number().meta({ type: "integer" }) })
  .meta({ id: "DecisionLogSettings" });

export const configureDecisionLog = defineOperation({
  permission: "decisions.configure",
  input: DECISION_LOG_SETTINGS,
  output: DECISION_LOG_STATUS,
  async work({ decisions, actor }, settings) {
    await decisions.configure(actor, settings);
    return decisions.status();
  },
});
