import { addTo, getOrCreate, mustGet, reach } from "../../base/collections";
import { compareText, sortedUnique } from "../../base/text/unicode";
import type { Work } from "../../base/work";
import type { Engine } from "../../engine/engine";
import { juniorsOf, type RoleNode } from "../../engine/nodes";
import { listedPermissions, rolesOf, type Permission, type Policy, type Role, type User } from "../../policy/model";
import type { Mining } from "./mined-roles";
import { untouchableRoles } from "./untouchable";

export type Pair = Permission & { user: string };

/** The access to find roles for. It is in order of name, so that the order of the input cannot sway the result. */
export interface Source extends Pick<Mining, "permissions" | "untouched"> {
  /** All the policy's users are here, with access or not, since a rule would reach them all. */
  users: User[];
  /** For each user, their permissions. */
  rows: number[][];
  replaced: { role: Role; holders: number[]; permissions: number[] }[];
}

const ascending = (numbers: Iterable<number>) => [...Int32Array.from(new Set(numbers)).sort()];
const byId = (left: User, right: User) => compareText(left.id, right.id);

function numbered(all: Iterable<Permission>) {
  const numbers = new Map<string, Map<string, number>>();
  for (const { type, operation } of all) getOrCreate(numbers, type, () => new Map()).set(operation, 0);
  const permissions = sortedUnique(numbers.keys()).flatMap((type) =>
    sortedUnique(mustGet(numbers, type).keys()).map((operation) => ({ type, operation })),
  );
  permissions.forEach(({ type, operation }, number) => mustGet(numbers, type).set(operation, number));
  return { permissions, numberOf: ({ type, operation }: Permission) => mustGet(mustGet(numbers, type), operation) };
}

/** The pairs are to be added to this policy, whose roles all stay. */
export function* readPairsInSteps(pairs: readonly Pair[], policy: Policy): Work<Source> {
  const { permissions, numberOf } = numbered(pairs);
  const byUser = new Map<string, number[]>();
  for (const [index, pair] of pairs.entries()) {
    addTo(byUser, pair.user, numberOf(pair));
    if (index % 1024 === 0) yield index / pairs.length;
  }
  const users = [...new Set([...policy.user.keys(), ...byUser.keys()])]
    .map((id) => policy.user.get(id) ?? { id, disabled: false, attributes: {} })
    .sort(byId);
  const untouched = rolesOf(policy, "static").map(({ name }) => ({ name }));
  return { users, permissions, rows: users.map(({ id }) => ascending(byUser.get(id) ?? [])), replaced: [], untouched };
}

/** What the replaceable roles give. A disabled user counts too, so as to come back to the same access. */
export function* readGrantsInSteps(engine: Engine): Work<Source> {
  const { policy, graph, directory, holdings } = engine;
  const untouchable = untouchableRoles(engine);
  const users = [...policy.user.values()].sort(byId);
  const holders = new Map<RoleNode, number[]>();
  const roots = users.map((): RoleNode[] => []);
  for (const [user, { id }] of users.entries()) {
    const entry = mustGet(directory.users, id);
    const assigned = entry.memberships.flatMap(({ layer, role }) =>
      layer === "static" ? mustGet(graph.roles.static, role) : [],
    );
    roots[user] = [...holdings.rootsByRule(entry), ...assigned].filter((node) => !untouchable.has(node));
    for (const node of reach(roots[user], juniorsOf)) addTo(holders, node, user);
    yield user / users.length / 2;
  }

  const { permissions, numberOf } = numbered(
    [...holders.keys()].flatMap(({ role }) => listedPermissions(policy, role)),
  );
  const listed = new Map<RoleNode, number[]>();
  const listedBy = (node: RoleNode) =>
    getOrCreate(listed, node, () => listedPermissions(policy, node.role).map(numberOf));
  const givenBy = (nodes: RoleNode[]) => ascending([...reach(nodes, juniorsOf)].flatMap(listedBy));
  const rows: number[][] = [];
  for (const nodes of roots) yield 0.5 + rows.push(givenBy(nodes)) / roots.length / 2;

  const replaced: Source["replaced"] = [];
  const untouched: Source["untouched"] = [];
  for (const node of graph.roles.static.values()) {
    const reason = untouchable.get(node);
    const heldBy = holders.get(node);
    if (reason) untouched.push({ name: node.name, reason });
    else replaced.push({ role: node.role, holders: heldBy ?? [], permissions: heldBy ? givenBy([node]) : [] });
    yield 1;
  }
  return { users, permissions, rows, replaced, untouched };
}
