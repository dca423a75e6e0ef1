import { z } from "zod";
import type { AccessRequest, Circumstances } from "../../engine/request";
import { scenarioOf } from "../../store/decision-records";
import { requireDecision } from "../kit/look-up";
import { defineOperation } from "../kit/operation";
import { inProcess, text } from "../schemas/basics";

/** One logged decision, with what it takes to decide it again. */
export const getDecision = defineOperation({
  permission: "decisions.read",
  input: z.object({ id: text }),
  output: z.object({
    reason: z.string().optional(),
    text: z.string().describe("The JSON text that was decided."),
    request: inProcess<AccessRequest>(),
    circumstances: inProcess<Circumstances>(),
  }),
  async work({ store }, { id }) {
    const record = await requireDecision(store.db, id);
    return { reason: record.reason ?? undefined, text: record.request, ...scenarioOf(record) };
  },
});

export type PastDecision = Awaited<ReturnType<typeof getDecision>>;
