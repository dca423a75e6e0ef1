import { joinWords } from "@/lib/base/text/phrases";
import { candidatesFor } from "@/lib/engine/evaluate";
import type { PermissionNode } from "@/lib/engine/nodes";
import type { Holding } from "@/lib/engine/standing";
import { ConstraintLink, RoleLink } from "../names/names";

/** The dynamic roles that list a permission, and that a constraint keeps from this user. */
export function BarredRoles({ holding, permission }: { holding: Holding; permission: PermissionNode }) {
  if (!permission.guarded.dynamic) return null;
  return candidatesFor(permission, "dynamic").map((node) => {
    const bar = holding.barred.get(node);
    return (
      bar && (
        <p key={node.name} className="text-xs leading-6">
          <RoleLink layer="dynamic" name={node.name} /> is barred by <ConstraintLink name={bar.node.constraint.name} />,
          because this user has {joinWords(bar.roles.map(({ name }) => name))}
        </p>
      )
    );
  });
}
