import { z } from "zod";
import { invalidField } from "../../base/refusal";
import { capitalize } from "../../base/text/phrases";
import { actorFor } from "../../governance/people";
import { datesOf, grantEditOf, refuseConflict } from "../../governance/requests/granting";
import { durationOf } from "../../governance/requests/standing";
import { originInWords, spanInWords } from "../../governance/requests/words";
import { durationInWords, lengthOf } from "../../policy/durations";
import { carryOut, type Act } from "../../store/acts";
import type { Transaction } from "../../store/database";
import { advanceRequest } from "../../store/requests/events";
import { defineOperation } from "../kit/operation";
import { text } from "../schemas/basics";
import { REQUEST_OUTCOME } from "../schemas/requests";
import { requireRightToAsk } from "./create-request";
import { DECISION, takeTurn } from "./deciding";

/** Approves the current stage. The last approval adds one period to the membership. */
export const approveRequest = defineOperation({
  permission: "requests.act",
  input: z.object({ id: text, ...DECISION.shape }),
  output: REQUEST_OUTCOME,
  work({ store, principal, ...context }, input) {
    const { id } = input;
    const { engine } = store.live;
    const actor = actorFor(context.actor, principal, input.by);

    async function workOut(db: Transaction, now: number): Promise<Act<z.output<typeof REQUEST_OUTCOME>>> {
      const { request, progress, decision } = await takeTurn(db, engine, principal, input, now);
      const { user, role, from, task } = request;
      const terms = await requireRightToAsk(db, engine, user, role, now);
      const longest = durationOf(request, terms.maxDuration);
      const duration = input.duration ?? longest;
      if (lengthOf(duration) > lengthOf(longest))
        throw invalidField("duration", `An approver can only shorten it, and it is for ${durationInWords(longest)}.`);
      const edit = grantEditOf(engine, { user, role, duration, from }, now);
      refuseConflict(engine, edit, now, user);

      const isShorter = lengthOf(duration) < lengthOf(durationOf(request));
      const event = { ...decision, actor, duration: isShorter ? duration : null };
      if (!progress.isAtLastStage)
        return {
          record: (transaction) => advanceRequest(transaction, request, { ...event, kind: "stageApproved" }),
          result: { id, status: "pending" },
        };
      const earlier = progress.stages.flatMap(({ approval }) => approval?.event ?? []);
      const approvers = [...earlier, { user: decision.user, isUserGone: false, actor: actor.label }];
      const origin = capitalize(originInWords(engine.policy, approvers, task));
      return {
        revision: {
          action: "grant.start",
          note: `${origin}, ${spanInWords(engine.policy, edit.add, now)}.`,
          edits: [edit],
        },
        record: (transaction) => advanceRequest(transaction, request, { ...event, kind: "approved" }, datesOf(edit)),
        result: { id, status: "approved" },
      };
    }
    return carryOut(store, { actor, workOut });
  },
});
