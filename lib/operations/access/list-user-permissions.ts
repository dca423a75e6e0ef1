import { z } from "zod";
import { accessOf, permissionsInReach } from "../../analysis/access/effective";
import { permissionKey } from "../../analysis/impact/scope";
import type { PermissionNode } from "../../engine/nodes";
import { requireUser } from "../kit/look-up";
import { defineOperation } from "../kit/operation";
import { mapItems, PAGE_INPUT, pageOfSorted, pageSchema } from "../kit/paging";
import { openView, READ_AT, VIEW_INPUT } from "../policy/open-view";
import { ACCESS, describeAccess, OBJECT_FILTER, TYPE_FILTER } from "../schemas/access";
import { text } from "../schemas/basics";

/** A user's effective permissions: an upper bound over every session and context. */
export const listUserPermissions = defineOperation({
  permission: "policy.read",
  input: z.object({ id: text, type: TYPE_FILTER, object: OBJECT_FILTER, ...PAGE_INPUT, ...VIEW_INPUT }),
  output: pageSchema(ACCESS).extend(READ_AT),
  async work(context, input) {
    const { engine, revision, at } = await openView(context, input);
    const entry = requireUser(engine, input.id);
    const permissions = permissionsInReach(engine, entry, at).filter(({ type }) => (input.type ?? type) === type);
    const describe = (permission: PermissionNode) =>
      describeAccess(engine, accessOf(engine, entry, permission, at, input.object), at);
    return { revision, ...mapItems(pageOfSorted(input, permissions, permissionKey), describe) };
  },
});
