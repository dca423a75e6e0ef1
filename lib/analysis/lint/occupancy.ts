import type { Engine } from "../../engine/engine";
import { spanOf } from "../../engine/periods";
import { juniorsOf, type RoleNode } from "../../engine/role-graph";
import { NARROWING_LAYERS } from "../../policy/model";
import { reach } from "../../text/collections";

/** The roles that someone has or is eligible for, now or later, suspended or not. No other role can matter to anyone. */
export function occupiedRoles(
  { graph, policy, directory, holdings }: Engine,
  at: number,
): { direct: Set<RoleNode>; all: Set<RoleNode> } {
  const direct = new Set<RoleNode>();
  const grants = [
    ...policy.membership.values(),
    ...[...policy.delegation.values()].map((loan) => ({ ...loan, layer: "static" as const })),
  ];
  for (const { layer, role, periods } of grants)
    if (periods.some((period) => spanOf(period).until > at)) direct.add(graph.roles[layer].get(role)!);
  for (const entry of directory.users.values()) for (const root of holdings.of(entry, at).held.roots) direct.add(root);
  const statics = reach(direct, juniorsOf);
  for (const node of NARROWING_LAYERS.flatMap((layer) => [...graph.roles[layer].values()])) {
    if ((node.role.everyone && policy.user.size > 0) || node.pairedWith.some((paired) => statics.has(paired)))
      direct.add(node);
  }
  return { direct, all: reach(direct, juniorsOf) };
}
