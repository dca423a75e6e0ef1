import { shortestPath } from "../base/collections";
import { compareText } from "../base/text/unicode";
import { displayName } from "../policy/model";
import { explainRule } from "../rules/explain";
import type { UserEntry } from "./directory";
import type { CompiledPolicy } from "./evaluate";
import { staticFacts } from "./facts";
import { juniorsOf, type RoleNode } from "./nodes";
import { periodContains } from "./periods";
import { taintedBy, type Breach, type Resolution } from "./resolve";
import type { Holding } from "./standing";
import type { BreachTrace, Ground, StaticRoleTrace } from "./trace";

// Why a user has a role, or lacks it. These only describe: Holdings and evaluate decide.

export function membershipGrounds(entry: UserEntry, { role }: RoleNode, at: number): Ground[] {
  const periods =
    entry.memberships.find((other) => other.layer === role.layer && other.role === role.name)?.periods ?? [];
  return [
    ...(role.everyone ? [{ kind: "everyone", holds: true } as const] : []),
    ...periods.map((period) => ({ kind: "assigned", period, holds: periodContains(period, at) }) as const),
  ];
}

function staticGrounds(
  { directory, holdings }: CompiledPolicy,
  entry: UserEntry,
  node: RoleNode,
  at: number,
): Ground[] {
  const grounds = membershipGrounds(entry, node, at);
  if (node.rule) {
    const rule = explainRule(node.rule.expression, staticFacts(entry.user.id, directory.userValues(entry)));
    grounds.push({ kind: "rule", rule, holds: rule.result === "true" });
  }
  const borrowed = entry.borrowed
    .filter(({ role }) => role === node.name)
    .sort((left, right) => compareText(left.by, right.by));
  for (const delegation of borrowed) {
    const lender = directory.users.get(delegation.by)!.user;
    const mayLend = holdings.lenderMayLend(delegation, at);
    const fault = mayLend ? undefined : lender.disabled ? "lender_disabled" : "lender_lacks_role";
    for (const period of delegation.periods) {
      grounds.push({
        kind: "delegated",
        by: lender.id,
        byName: displayName(lender),
        period,
        fault,
        holds: mayLend && periodContains(period, at),
      });
    }
  }
  return grounds;
}

export function describeBreach({ node: { constraint }, roles }: Breach, roots: readonly RoleNode[]): BreachTrace {
  return {
    constraint: constraint.name,
    form: constraint.scope ?? "under",
    under: constraint.under,
    max: constraint.max,
    paths: roles.map((role) => shortestPath(roots, juniorsOf, (node) => node === role)!.map(({ name }) => name)),
  };
}

/** Gives a function that tells where any static role stands for this user, in this session, at this instant. */
export function staticRoleDescriber(
  compiled: CompiledPolicy,
  entry: UserEntry,
  holding: Holding,
  active: Resolution,
  at: number,
) {
  const { held } = holding;
  const suspensions = [held, active].map(({ breaches, roots }) =>
    breaches.map((breach) => ({ tainted: taintedBy([breach]), described: describeBreach(breach, roots) })),
  );
  const wayTo = (node: RoleNode, roots: readonly RoleNode[]) =>
    shortestPath(roots, juniorsOf, (other) => other === node);

  return (node: RoleNode): StaticRoleTrace => {
    const isHeld = held.roles.has(node);
    const [root] = wayTo(node, isHeld ? held.kept : held.roots) ?? [];
    const grounds = staticGrounds(compiled, entry, node, at);
    if (root && root !== node) grounds.unshift({ kind: "inherited", senior: root.name, holds: true });
    if (active.roles.has(node) || !root) {
      return { name: node.name, state: root ? "active" : "not_held", grounds, suspendedBy: [] };
    }
    // A junior is lost with the root that brought it, so the root's breaches are the cause.
    const [lostRoot] = isHeld ? (wayTo(node, active.roots) ?? []) : [root];
    const suspendedBy = suspensions[isHeld ? 1 : 0]!.filter(({ tainted }) => lostRoot && tainted.has(lostRoot)).map(
      ({ described }) => described,
    );
    return { name: node.name, state: suspendedBy.length > 0 ? "suspended" : "inactive", grounds, suspendedBy };
  };
}
