import { z } from "zod";
import { actorFor } from "../../governance/people";
import { carryOut } from "../../store/acts";
import { advanceRequest } from "../../store/requests/events";
import { defineOperation } from "../kit/operation";
import { text } from "../schemas/basics";
import { REQUEST_OUTCOME } from "../schemas/requests";
import { DECISION, takeTurn } from "./deciding";

/** Whoever could approve the current stage can deny the whole request. */
export const denyRequest = defineOperation({
  permission: "requests.act",
  input: z.object({ id: text, ...DECISION.shape }),
  output: REQUEST_OUTCOME,
  work({ store, principal, ...context }, input) {
    const actor = actorFor(context.actor, principal, input.by);
    return carryOut(store, {
      actor,
      async workOut(db, now) {
        const { request, decision } = await takeTurn(db, store.live.engine, principal, input, now);
        return {
          record: (transaction) => advanceRequest(transaction, request, { ...decision, actor, kind: "denied" }),
          result: { id: input.id, status: "denied" as const },
        };
      },
    });
  },
});
