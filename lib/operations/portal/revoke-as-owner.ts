import { z } from "zod";
import { quote } from "../../base/text/phrases";
import { actorFor } from "../../governance/people";
import { carryOut } from "../../store/acts";
import { defineOperation } from "../kit/operation";
import { nameOrId } from "../schemas/basics";
import { actingUser } from "../schemas/requests";
import { MEMBER_NAMED } from "./assign-as-owner";
import { requireOwner } from "./owning";

/** An owner takes away all of a membership's periods, requested ones too. */
export const revokeAsOwner = defineOperation({
  permission: "requests.act",
  input: z.object({ role: nameOrId, user: nameOrId, by: actingUser }),
  output: MEMBER_NAMED,
  work: ({ store, principal, actor }, { role, user, by }) =>
    carryOut(store, {
      actor: actorFor(actor, principal, by),
      isUrgent: true,
      async workOut(db) {
        const { owner } = await requireOwner(db, store.live.engine.policy, principal, role, by);
        const edits = [{ role, user, remove: "all" as const }];
        return {
          revision: { action: "owner.revoke", note: `By its owner ${quote(owner)}.`, edits },
          result: { role, user },
        };
      },
    }),
});
