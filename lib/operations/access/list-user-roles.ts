import { z } from "zod";
import { describerFor, staticRolesOf } from "../../analysis/access/role-holders";
import type { RoleNode } from "../../engine/nodes";
import { requireUser } from "../kit/look-up";
import { defineOperation } from "../kit/operation";
import { mapItems, PAGE_INPUT, pageOfUnsorted, pageSchema } from "../kit/paging";
import { openView, READ_AT, VIEW_INPUT } from "../policy/open-view";
import { explainGrants } from "../requests/explain-grants";
import { STANDING } from "../schemas/access";
import { text } from "../schemas/basics";

/** A user's static roles, inherited ones included, each with why. */
export const listUserRoles = defineOperation({
  permission: "policy.read",
  input: z.object({ id: text, ...PAGE_INPUT, ...VIEW_INPUT }),
  output: pageSchema(z.object({ name: z.string(), ...STANDING }).meta({ id: "UserRole" })).extend(READ_AT),
  async work(context, input) {
    const { origins } = await explainGrants(context, { users: [input.id] });
    const { engine, revision, at } = await openView(context, input);
    const entry = requireUser(engine, input.id);
    const describe = describerFor(engine, entry, at);
    function standingOf(node: RoleNode) {
      const { name, state, grounds, suspendedBy } = describe(node);
      // No session is in question here, so a role that is held counts as held whether or not it would be active.
      return {
        name,
        state: state === "active" || state === "inactive" ? ("held" as const) : state,
        grounds: origins.explain(input.id, name, grounds, at),
        suspendedBy,
      };
    }
    const page = pageOfUnsorted(input, staticRolesOf(engine, entry, at), ({ name }) => name);
    return { revision, ...mapItems(page, standingOf) };
  },
});
