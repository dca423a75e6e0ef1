import { z } from "zod";
import { Refusal } from "../../base/refusal";
import { quote } from "../../base/text/phrases";
import { personOf, requireEnabledUser } from "../../governance/people";
import { findRole } from "../../policy/model";
import { isOwner } from "../../policy/requestable";
import { carryOut } from "../../store/acts";
import { defineOperation } from "../kit/operation";
import { nameOrId } from "../schemas/basics";
import { MEMBER_NAMED } from "./assign-as-owner";

/** A delegation is ended by its lender, its borrower, or an owner of the role. */
export const withdrawLoan = defineOperation({
  permission: "portal.write",
  input: z.object({ role: nameOrId, lender: nameOrId, user: nameOrId }),
  output: MEMBER_NAMED,
  work: ({ store, principal, actor }, { role, lender, user }) =>
    carryOut(store, {
      actor,
      isUrgent: true,
      async workOut(db) {
        const { policy } = store.live.engine;
        const self = requireEnabledUser(policy, await personOf(db, principal));
        const lent = findRole(policy, "static", role);
        if (self !== lender && self !== user && !(lent && isOwner(lent, self)))
          throw new Refusal("forbidden", "Only the lender, the borrower or an owner of the role can end this.");
        const edits = [{ role, user, lender, remove: "all" as const }];
        return {
          revision: { action: "delegation.delete", note: `Ended by ${quote(self)}.`, edits },
          result: { role, user },
        };
      },
    }),
});
