import { mustGet, reach } from "../../base/collections";
import { forEachInSteps, type Work } from "../../base/work";
import type { Engine } from "../../engine/engine";
import { juniorsOf, type RoleNode } from "../../engine/nodes";
import { spanOf } from "../../engine/periods";
import { NARROWING_LAYERS, type Membership } from "../../policy/model";

export interface Occupancy {
  direct: ReadonlySet<RoleNode>;
  /** Those, with all that they inherit. */
  all: ReadonlySet<RoleNode>;
}

/** The roles that someone has, may ask for or is eligible for, now or later, suspended or not. No other role can matter to anyone. */
export function* findOccupiedRolesInSteps({ graph, policy, directory, holdings }: Engine, at: number): Work<Occupancy> {
  const direct = new Set<RoleNode>();
  const occupy = ({ layer, role, periods }: Omit<Membership, "user">) =>
    periods.some((period) => spanOf(period).until > at) && direct.add(mustGet(graph.roles[layer], role));
  yield* forEachInSteps(policy.membership.values(), occupy);
  yield* forEachInSteps(policy.delegation.values(), (loan) => occupy({ ...loan, layer: "static" }));
  yield* forEachInSteps(directory.users.values(), (entry) => {
    for (const root of holdings.of(entry, at).held.roots) direct.add(root);
  });
  for (const node of graph.roles.static.values())
    if (node.role.requestable && node.role.requestable.by?.length !== 0) direct.add(node);
  const statics = reach(direct, juniorsOf);
  for (const node of NARROWING_LAYERS.flatMap((layer) => [...graph.roles[layer].values()])) {
    if ((node.role.everyone && policy.user.size > 0) || node.pairedWith.some((paired) => statics.has(paired)))
      direct.add(node);
  }
  return { direct, all: reach(direct, juniorsOf) };
}
