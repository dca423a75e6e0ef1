import { z } from "zod";
import { defineOperation } from "../kit/operation";
import { inProcess } from "../schemas/basics";
import { DECISION_LOG_STATUS } from "../schemas/logs";

export const getDecisionLog = defineOperation({
  permission: "decisions.read",
  input: z.object({}),
  output: DECISION_LOG_STATUS.extend({
    /** By this server's environment, whatever the stored setting says. */
    isForcedOff: inProcess<boolean>(),
  }),
  work: async ({ decisions }) => ({ ...(await decisions.status()), isForcedOff: decisions.isForcedOff }),
});
