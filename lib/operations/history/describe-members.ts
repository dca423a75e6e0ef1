import { z } from "zod";
import { readGrants, readLastUses, type Grant } from "../../store/member-records";
import { defineOperation } from "../kit/operation";
import { inProcess, layer, names, text } from "../schemas/basics";

/** Who gave some users a role, and when each last did something that it lists. */
export const describeMembers = defineOperation({
  permission: "history.read",
  input: z.object({
    layer,
    role: text,
    users: names,
    revision: z.int(),
    lists: inProcess<(type: string, operation: string) => boolean>(),
  }),
  output: z.object({ grants: inProcess<Map<string, Grant>>(), lastUses: inProcess<Map<string, Date>>() }),
  async work({ store: { searches } }, { layer, role, users, revision, lists }) {
    const grants = await readGrants(searches, layer, role, users, revision);
    const uses = (await readLastUses(searches, users, revision)).filter(({ type, operation }) =>
      lists(type, operation),
    );
    uses.sort((one, other) => one.at.getTime() - other.at.getTime());
    return {
      grants,
      lastUses: new Map(uses.map(({ user, at }) => [user, at])),
    };
  },
});
