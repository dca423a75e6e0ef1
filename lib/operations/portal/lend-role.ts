import { z } from "zod";
import { ownRoles } from "../../analysis/requests/own-roles";
import { mustGet, reach } from "../../base/collections";
import { invalidField, Refusal } from "../../base/refusal";
import { quote } from "../../base/text/phrases";
import { juniorsOf } from "../../engine/nodes";
import { personOf, requireEnabledUser } from "../../governance/people";
import { refuseConflict } from "../../governance/requests/granting";
import { isOwner, ownerCannotBorrow } from "../../policy/requestable";
import { carryOut } from "../../store/acts";
import { defineOperation } from "../kit/operation";
import { instant, nameOrId } from "../schemas/basics";
import { MEMBER_NAMED } from "./assign-as-owner";
import { requireColleague, requireLaterInstant } from "./owning";

/** Whoever holds a delegable role in their own right lends it, from now. It replaces an earlier loan to that user. */
export const lendRole = defineOperation({
  permission: "portal.write",
  input: z.object({ role: nameOrId, user: nameOrId, until: instant }),
  output: MEMBER_NAMED,
  work({ store, principal, actor }, { role, user, until }) {
    const { engine } = store.live;
    return carryOut(store, {
      actor,
      async workOut(db, now) {
        const lender = requireEnabledUser(engine.policy, await personOf(db, principal));
        const node = engine.graph.roles.static.get(role);
        if (!node?.role.delegable || !ownRoles(engine, mustGet(engine.directory.users, lender), now).has(role))
          throw new Refusal("forbidden", `${quote(role)} is not a role that you can lend.`);
        if (user === lender) throw invalidField("user", "Choose someone other than yourself.");
        requireColleague(engine.policy, user);
        const owned = [...reach([node], juniorsOf)].find((junior) => isOwner(junior.role, user));
        if (owned) throw invalidField("user", ownerCannotBorrow(user, owned.name));
        const edit = { role, user, lender, remove: "all" as const, add: { until: requireLaterInstant(until, now) } };
        refuseConflict(engine, edit, now);
        return {
          revision: { action: "delegation.save", note: `Lent by ${quote(lender)}.`, edits: [edit] },
          result: { role, user },
        };
      },
    });
  },
});
