import { z } from "zod";
import { permissionsOfAll } from "../../analysis/access/ways";
import { permissionKey } from "../../analysis/impact/scope";
import { reach } from "../../base/collections";
import { juniorsOf, type PermissionNode } from "../../engine/nodes";
import { requireRole } from "../kit/look-up";
import { defineOperation } from "../kit/operation";
import { mapItems, PAGE_INPUT, pageOfUnsorted, pageSchema } from "../kit/paging";
import { openView, READ_AT, VIEW_INPUT } from "../policy/open-view";
import { PERMISSION, TYPE_FILTER } from "../schemas/access";
import { layer, text } from "../schemas/basics";

const ROLE_PERMISSION = z.object({ ...PERMISSION.shape, inherited: z.boolean() }).meta({ id: "RolePermission" });

/** All that a role lists or inherits. */
export const listRolePermissions = defineOperation({
  permission: "policy.read",
  input: z.object({ layer, role: text, type: TYPE_FILTER, ...PAGE_INPUT, ...VIEW_INPUT }),
  output: pageSchema(ROLE_PERMISSION).extend(READ_AT),
  async work(context, input) {
    const { engine, revision } = await openView(context, input);
    const node = requireRole(engine, input.layer, input.role);
    const permissions = [...permissionsOfAll(engine, reach([node], juniorsOf))];
    const ofType = permissions.filter(({ type }) => (input.type ?? type) === type);
    const describe = ({ type, operation, listedBy }: PermissionNode) => ({
      type,
      operation,
      inherited: !listedBy[input.layer].has(node),
    });
    return { revision, ...mapItems(pageOfUnsorted(input, ofType, permissionKey), describe) };
  },
});
