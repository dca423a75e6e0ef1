import { getOrCreate, mustGet, reach } from "../../base/collections";
import { own, sameData } from "../../base/json";
import { forEachInSteps, type Work } from "../../base/work";
import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import { juniorsOf, seniorsOf, type RoleNode } from "../../engine/nodes";
import { entityOf, type Change } from "../../policy/changes";
import { joinKey, NARROWING_LAYERS, type Kind, type Permission } from "../../policy/model";
import { permissionsOf, permissionsOfAll } from "../access/ways";

export const permissionKey = ({ type, operation }: Permission) => joinKey(type, operation);

/** Where a set of changes can have an effect. Everything outside it is surely unchanged. */
export interface ImpactScope {
  /** Undefined means every user. */
  users?: Set<string>;
  /** Users whose own record or memberships changed. */
  touchedUsers: Set<string>;
  /** Whether the change reaches all permissions of anyone. */
  isSweeping: boolean;
  /** Static roles whose holders may be able to open other sessions than before. */
  sessionRoles: Set<string>;
  /** Permissions whose grants, guards, conditions or objects changed. */
  permissions: Map<string, Permission>;
  /** By type and id, the stored objects that changed, each with the attributes in which it did. */
  changedObjects: Map<string, Map<string, string[]>>;
}

const PERSONAL: Kind[] = ["user", "membership", "delegation", "test"];

export function* findScopeInSteps(
  before: Engine,
  after: Engine,
  changes: readonly Change[],
  at: number,
  beforeAt: number,
): Work<ImpactScope> {
  const timePasses = at !== beforeAt;
  const scope: ImpactScope = {
    touchedUsers: new Set(),
    isSweeping: false,
    sessionRoles: new Set(),
    permissions: new Map(),
    changedObjects: new Map(),
  };
  const touch = (permissions: Iterable<Permission>) => {
    for (const { type, operation } of permissions) scope.permissions.set(joinKey(type, operation), { type, operation });
  };
  const engines = [before, after];
  const touchType = (type: string) =>
    engines.forEach(({ graph }) => touch(graph.permissions.get(type)?.values() ?? []));
  const narrowing = engines.map(() => [] as RoleNode[]);

  yield* forEachInSteps(changes, (change) => {
    if (change.kind === "settings" || change.kind === "attribute") scope.isSweeping = true;
    else if (change.kind === "objectType") touchType(entityOf(change).name);
    else if (change.kind === "user") scope.touchedUsers.add(entityOf(change).id);
    else if (change.kind === "membership") scope.touchedUsers.add(entityOf(change).user);
    else if (change.kind === "delegation") scope.touchedUsers.add(entityOf(change).to);
    else if (change.kind === "constraint") {
      for (const name of [change.before, change.after].flatMap((constraint) => constraint?.roles ?? []))
        scope.sessionRoles.add(name);
    } else if (change.kind === "object") {
      const { type, id } = entityOf(change);
      if (!scope.changedObjects.has(type)) touchType(type);
      const was = change.before?.attributes;
      const is = change.after?.attributes;
      const names = Object.keys({ ...was, ...is }).filter((name) => !sameData(own(was, name), own(is, name)));
      getOrCreate(scope.changedObjects, type, () => new Map<string, string[]>()).set(id, names);
    } else if (change.kind === "role") {
      const { layer, name } = entityOf(change);
      const nodes = engines.map(({ graph }) => graph.roles[layer].get(name));
      if (layer !== "static") nodes.forEach((node, side) => node && narrowing[side]!.push(node));
      else {
        if (!sameData(change.before?.inherits, change.after?.inherits)) scope.sessionRoles.add(name);
        const [was, is] = nodes.map(
          (node, side) =>
            new Map((node ? permissionsOf(engines[side]!, node) : []).map((listed) => [permissionKey(listed), listed])),
        );
        touch([...was!, ...is!].filter(([key]) => was!.has(key) !== is!.has(key)).map(([, listed]) => listed));
      }
    }
  });
  narrowing.forEach((nodes, side) => touch(permissionsOfAll(engines[side]!, reach(nodes, juniorsOf))));

  for (const { policy } of timePasses ? engines : []) {
    for (const { user, periods } of policy.membership.values())
      if (periods.some(({ from, until }) => from || until)) scope.touchedUsers.add(user);
    for (const { to } of policy.delegation.values()) scope.touchedUsers.add(to);
  }
  if (changes.every(({ kind }) => PERSONAL.includes(kind))) {
    const users = (scope.users = new Set());
    yield* forEachInSteps(scope.touchedUsers, (id) => {
      users.add(id);
      for (const { directory } of engines) for (const { to } of directory.users.get(id)?.lent ?? []) users.add(to);
    });
  } else if (!scope.isSweeping && !timePasses) {
    scope.users = yield* findUsersInReachInSteps(before, after, changes, scope, at);
  }
  return scope;
}

/** Leaves out those who surely keep the same roles and hold no permission in scope, so nothing is worked out for them again. */
function* findUsersInReachInSteps(
  before: Engine,
  after: Engine,
  changes: readonly Change[],
  scope: ImpactScope,
  at: number,
): Work<Set<string>> {
  const staticChanges = changes
    .filter((change) => change.kind === "role")
    .filter((change) => entityOf(change).layer === "static");
  const listers = [...scope.permissions.values()].flatMap(({ type, operation }) =>
    [before, after].flatMap(({ graph }) => [...(graph.findPermission(type, operation)?.listedBy.static ?? [])]),
  );
  const names = [...scope.sessionRoles, ...[...listers, ...staticChanges.map(entityOf)].map(({ name }) => name)];
  const watched = reach(
    names.flatMap((name) => before.graph.roles.static.get(name) ?? []),
    seniorsOf,
  );
  const newlyRuled = new Set(
    staticChanges
      .filter(({ before: was, after: is }) => is && (is.everyone !== (was?.everyone ?? false) || is.rule !== was?.rule))
      .map((change) => mustGet(after.graph.roles.static, entityOf(change).name)),
  );
  const gainsByRule = (entry: UserEntry | undefined) =>
    entry !== undefined && [...after.holdings.rootsByRule(entry)].some((root) => newlyRuled.has(root));

  const users = new Set<string>();
  yield* forEachInSteps(scope.touchedUsers, (id) => users.add(id));
  yield* forEachInSteps(before.directory.users.values(), (entry) => {
    const { holding, until } = before.holdings.standingOf(entry, at);
    const { held, barred } = holding;
    // Someone whose roles are still to change may come into reach by then.
    const isInReach =
      until !== Infinity ||
      entry.borrowed.length + barred.size > 0 ||
      held.roots.some((root) => watched.has(root)) ||
      (newlyRuled.size > 0 && gainsByRule(after.directory.users.get(entry.user.id)));
    if (isInReach) users.add(entry.user.id);
  });
  return users;
}

/** The rules of both narrowing layers. */
export const narrowingRules = ({ graph }: Engine) =>
  NARROWING_LAYERS.flatMap((layer) => [...graph.roles[layer].values()].flatMap(({ rule }) => rule?.expression ?? []));
