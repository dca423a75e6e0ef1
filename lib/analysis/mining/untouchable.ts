import { quote } from "../../base/text/phrases";
import type { Engine } from "../../engine/engine";
import { juniorsOf, seniorsOf, type RoleNode } from "../../engine/nodes";
import { rolesNamedBy } from "../../policy/requestable";

/** The static roles that do more than list permissions for users, each with why mining must leave it alone. */
export function untouchableRoles({ policy, graph }: Engine): Map<RoleNode, string> {
  const reasons = new Map<RoleNode, string>();
  const note = (names: readonly string[], reason: string) => {
    for (const node of names.flatMap((name) => graph.roles.static.get(name) ?? []))
      if (!reasons.has(node)) reasons.set(node, reason);
  };
  for (const { name, roles } of policy.constraint.values()) note(roles, `The constraint ${quote(name)} names it.`);
  for (const { layer, name, staticRoles } of policy.role.values())
    note(staticRoles, `The ${layer} role ${quote(name)} is paired with it.`);
  for (const { name, delegable } of policy.role.values()) if (delegable) note([name], "It can be delegated.");
  for (const role of policy.role.values()) {
    if (role.owners || role.requestable) note([role.name], "It has owners, or can be requested.");
    note(rolesNamedBy(role), `Its holders request or approve ${quote(role.name)}.`);
  }
  for (const { layer, role, periods } of policy.membership.values()) {
    if (layer === "static" && periods.some(({ from, until }) => from || until))
      note([role], "It has a timed assignment.");
  }
  for (const { name, activeRoles = [] } of policy.test.values())
    note(activeRoles, `The test ${quote(name)} activates it.`);

  // A map's iterator also meets what is added on the way, so these go to any depth.
  const namesOf = (nodes: RoleNode[]) => nodes.map(({ name }) => name);
  for (const node of reasons.keys()) note(namesOf(seniorsOf(node)), `It inherits ${quote(node.name)}.`);
  for (const node of reasons.keys()) note(namesOf(juniorsOf(node)), `${quote(node.name)} inherits it.`);
  return reasons;
}
