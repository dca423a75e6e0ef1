import { z } from "zod";
import { accessOf, reachesPermission } from "../../analysis/access/effective";
import type { UserEntry } from "../../engine/directory";
import { found } from "../kit/look-up";
import { defineOperation } from "../kit/operation";
import { mapItems, PAGE_INPUT, pageOfUnsorted, pageSchema } from "../kit/paging";
import { openView, READ_AT, VIEW_INPUT } from "../policy/open-view";
import { ACCESS, describeAccess, OBJECT_FILTER } from "../schemas/access";
import { text } from "../schemas/basics";

/** Who can do one thing, and how. */
export const listPermissionUsers = defineOperation({
  permission: "policy.read",
  input: z.object({ type: text, operation: text, object: OBJECT_FILTER, ...PAGE_INPUT, ...VIEW_INPUT }),
  output: pageSchema(ACCESS).extend(READ_AT),
  async work(context, input) {
    const { type, operation, object } = input;
    const { engine, revision, at } = await openView(context, input);
    const permission = found(engine.graph.findPermission(type, operation), "permission", `${operation} ${type}`);
    const entries = [...engine.directory.users.values()].filter(reachesPermission(engine, permission, at));
    const page = pageOfUnsorted(input, entries, ({ id }) => id);
    const describe = (entry: UserEntry) => describeAccess(engine, accessOf(engine, entry, permission, at, object), at);
    return { revision, ...mapItems(page, describe) };
  },
});
