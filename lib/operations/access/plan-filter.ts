import { z } from "zod";
import { Refusal } from "../../base/refusal";
import { nfc } from "../../base/text/unicode";
import { isFilterError } from "../../filter/filter-error";
import { planFilterInSteps } from "../../filter/planning/plan-filter";
import { inSlices } from "../../jobs/slices";
import { defineOperation } from "../kit/operation";
import { inProcess } from "../schemas/basics";
import { FILTER_PLAN, FILTER_REQUEST } from "../schemas/filters";

export const planFilter = defineOperation({
  permission: "decide",
  input: FILTER_REQUEST.extend({
    explain: z.enum(["reason"]).optional().describe("Adds the reason to a plan that matches no row."),
  }),
  output: FILTER_PLAN.extend({ revision: inProcess<number>() }),
  async work({ store: { live, sessions } }, { explain, ...request }) {
    const named = await sessions.findLive(request.context?.session);
    const session = named?.user === nfc(request.subject.id) ? named : undefined;
    if (session) sessions.noteUse(session);
    const { engine, revision } = live;
    const circumstances = { at: Date.now(), session, endsAt: session && sessions.endsAt(session) };
    try {
      const { plan, reason } = await inSlices(planFilterInSteps(engine, request, circumstances));
      return { ...plan, ...(explain && reason && { context: { reason } }), revision };
    } catch (error) {
      throw isFilterError(error)
        ? new Refusal("invalid", error.message, { code: error.code, role: error.role })
        : error;
    }
  },
});
