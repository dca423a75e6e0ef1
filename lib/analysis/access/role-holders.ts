import { getOrCreate, mustGet, reach } from "../../base/collections";
import { forEachInSteps, type Work } from "../../base/work";
import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import { membershipGrounds, staticRoleDescriber } from "../../engine/grounds";
import { byName, juniorsOf, type RoleNode } from "../../engine/nodes";
import { periodContains } from "../../engine/periods";
import type { Ground, StaticRoleTrace } from "../../engine/trace";
import { joinKey, NARROWING_LAYERS } from "../../policy/model";
import { listed, listedByKey } from "./catalog";
import { permissionsOf } from "./ways";

export function describerFor(engine: Engine, entry: UserEntry, at: number) {
  const holding = engine.holdings.of(entry, at);
  // Before any session is chosen, all that is held counts as active.
  return staticRoleDescriber(engine, entry, holding, { ...holding.held, breaches: [] }, at);
}

const namedRoles = ({ memberships, borrowed }: UserEntry) =>
  [...memberships.filter(({ layer }) => layer === "static"), ...borrowed].map(({ role }) => role);

/** Every static role that a user holds, has suspended, or is named for at another time. */
export function staticRolesOf(engine: Engine, entry: UserEntry, at: number): RoleNode[] {
  const { roots } = engine.holdings.of(entry, at).held;
  const named = namedRoles(entry).map((name) => mustGet(engine.graph.roles.static, name));
  return [...new Set([...roots, ...[...reach(roots, juniorsOf)].sort(byName), ...named])];
}

/** Why a user is eligible for a dynamic or object role, or is named for it at another time. */
export function eligibilityOf(engine: Engine, entry: UserEntry, node: RoleNode, at: number): Ground[] {
  const held = engine.holdings.of(entry, at).held.roles;
  const paired = node.pairedWith
    .filter((other) => held.has(other))
    .map(({ name }): Ground => ({ kind: "paired", staticRole: name, holds: true }));
  return [...membershipGrounds(entry, node, at), ...paired];
}

export function narrowingRolesOf(engine: Engine, entry: UserEntry, at: number) {
  return NARROWING_LAYERS.flatMap((layer) => [...engine.graph.roles[layer].values()])
    .map((node) => ({
      node,
      grounds: eligibilityOf(engine, entry, node, at),
      bar: engine.holdings.of(entry, at).barred.get(node),
    }))
    .filter(({ grounds }) => grounds.length > 0);
}

export interface Holder {
  entry: UserEntry;
  state: "held" | "suspended" | "not_held";
}

/** Everyone who has a role in any way, inherited holders included, and those named for another time. */
export function holdersOf(engine: Engine, node: RoleNode, at: number): Holder[] {
  const { layer } = node.role;
  const seniors = reach([node], ({ seniors }) => seniors);
  return listed(engine, "user").flatMap((user): Holder | [] => {
    const entry = mustGet(engine.directory.users, user.id);
    const { held, barred } = engine.holdings.of(entry, at);
    const isNamed = entry.memberships.some((member) => member.layer === layer && member.role === node.name);
    if (layer === "static") {
      if (held.roles.has(node)) return { entry, state: "held" };
      if (held.roots.some((root) => seniors.has(root))) return { entry, state: "suspended" };
      return isNamed || entry.borrowed.some(({ role }) => role === node.name) ? { entry, state: "not_held" } : [];
    }
    const eligible = [...seniors].filter((senior) =>
      eligibilityOf(engine, entry, senior, at).some(({ holds }) => holds),
    );
    if (eligible.length > 0)
      return { entry, state: eligible.every((senior) => barred.has(senior)) ? "suspended" : "held" };
    return isNamed ? { entry, state: "not_held" } : [];
  });
}

export function holderDetails(
  engine: Engine,
  { entry }: Holder,
  node: RoleNode,
  at: number,
): Pick<StaticRoleTrace, "grounds" | "suspendedBy"> & { barredBy?: string } {
  if (node.role.layer === "static") {
    const { grounds, suspendedBy } = describerFor(engine, entry, at)(node);
    return { grounds: grounds.filter(({ kind, holds }) => holds || kind !== "rule"), suspendedBy };
  }
  const seniors = [...reach(node.seniors, (senior) => senior.seniors)].filter((senior) =>
    eligibilityOf(engine, entry, senior, at).some(({ holds }) => holds),
  );
  const inherited = seniors.map(({ name }): Ground => ({ kind: "inherited", senior: name, holds: true }));
  return {
    grounds: [...eligibilityOf(engine, entry, node, at), ...inherited],
    suspendedBy: [],
    barredBy: engine.holdings.of(entry, at).barred.get(node)?.node.constraint.name,
  };
}

export function holderCount({ holdings }: Engine, node: RoleNode, at: number): number {
  return holdings.holders.of(node, at).reduce((sum, { size }) => sum + size, 0);
}

/** The ids of those who hold any of these static roles, each once. The policy must not change while it runs. */
export function* holderIdsInSteps({ holdings }: Engine, nodes: Iterable<RoleNode>, at: number): Work<string[]> {
  const groupsByRole = [...nodes].map((node) => holdings.holders.of(node, at));
  const seen = new Set<ReadonlySet<string>>();
  const ids: string[] = [];
  for (const groups of groupsByRole)
    yield* forEachInSteps(groups, (group) => {
      if (seen.has(group)) return;
      seen.add(group);
      for (const id of group) ids.push(id);
    });
  return ids;
}

export function memberCount(engine: Engine, node: RoleNode, at: number): number {
  const members = listedByKey(engine, "membership", joinKey(node.key, ""));
  return members.filter(({ periods }) => periods.some((period) => periodContains(period, at))).length;
}

/** By type and operation, the nearest junior that lists a permission. */
export function inheritedPermissions(
  engine: Engine,
  juniors: RoleNode[],
): [type: string, [operation: string, junior: string][]][] {
  const byType = new Map<string, Map<string, string>>();
  for (const junior of reach(juniors, juniorsOf)) {
    for (const { type, operation } of permissionsOf(engine, junior))
      getOrCreate(
        getOrCreate(byType, type, () => new Map()),
        operation,
        () => junior.name,
      );
  }
  return [...byType].map(([type, operations]) => [type, [...operations]]);
}
