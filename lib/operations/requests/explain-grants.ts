import { z } from "zod";
import { can } from "../../auth/permissions";
import { GrantOrigins } from "../../governance/requests/origins";
import { readGrantsOf } from "../../store/requests/records";
import { defineOperation } from "../kit/operation";
import { inProcess, searchText } from "../schemas/basics";

/** Who approved each of these users' requested grants, and for which task. */
export const explainGrants = defineOperation({
  permission: "policy.read",
  input: z.object({ users: z.array(searchText) }),
  output: z.object({ origins: inProcess<GrantOrigins>() }),
  async work({ store, principal }, { users }) {
    const grants = await readGrantsOf(store.db, new Set(users));
    return { origins: new GrantOrigins(store.live.engine.policy, grants, can(principal, "requests.read")) };
  },
});
