import { getOrCreate } from "../../base/collections";
import { joinWords } from "../../base/text/phrases";
import { sortedUnique } from "../../base/text/unicode";
import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import { candidatesFor } from "../../engine/evaluate";
import type { PermissionNode, RoleNode } from "../../engine/nodes";
import { spanContains } from "../../engine/periods";
import type { Holding } from "../../engine/standing";
import { listedPermissions, settingsOf, type NarrowingLayer } from "../../policy/model";
import { conditionInWords, conditionOf, type Condition } from "./conditions";

/** One way through the narrowing layers. A layer that does not guard the permission has no condition. */
export interface Way extends Partial<Record<NarrowingLayer, Condition>> {
  /** Absent where an implicit session will do. Otherwise, roles for a session that does. */
  session?: string[];
  /** Given with `session`: what any session must meet. */
  sessionNeeds?: SessionNeeds;
}

export interface SessionNeeds {
  holding: Holding;
  listers: RoleNode[];
  /** For each narrowing layer, the roles that open its gate. */
  keys: Gate["keys"][];
}

export interface Gate {
  condition?: Condition;
  /** One of these static roles must be active. Undefined in the list means that none need be. */
  keys: (RoleNode | undefined)[];
}

export const UNCONDITIONAL = "always";

const OPEN: Gate[] = [{ keys: [undefined] }];

export function heldListers(holding: Holding, permission: PermissionNode): RoleNode[] {
  const held = holding.held.roles;
  const listers = permission.listedBy.static;
  const [fewer, more] = held.size < listers.size ? [held, listers] : [listers, held];
  return [...fewer].filter((node) => more.has(node)).sort((left, right) => left.id - right.id);
}

export function gatesOf(
  engine: Engine,
  entry: UserEntry,
  holding: Holding,
  permission: PermissionNode,
  layer: NarrowingLayer,
  at: number,
): Gate[] {
  if (!permission.guarded[layer]) return OPEN;
  return candidatesFor(permission, layer).flatMap((node) => {
    const isMember =
      node.role.everyone || engine.directory.memberSpans(entry, node.key)?.some((span) => spanContains(span, at));
    const keys = isMember ? [undefined] : node.pairedWith.filter((paired) => holding.held.roles.has(paired));
    const condition =
      keys.length > 0 && !holding.barred.has(node) ? conditionOf(engine, entry, node, permission) : undefined;
    return condition ? { condition, keys } : [];
  });
}

/** What each layer needs of a user's session, for one permission. With no listers, the gates are left empty. */
export interface Needs extends Record<NarrowingLayer, Gate[]> {
  holding: Holding;
  listers: RoleNode[];
}

export function needsOf(
  engine: Engine,
  entry: UserEntry,
  permission: PermissionNode,
  at: number,
  holding = engine.holdings.of(entry, at),
): Needs {
  const listers = entry.user.disabled ? [] : heldListers(holding, permission);
  const gates = (layer: NarrowingLayer) =>
    listers.length === 0 ? [] : gatesOf(engine, entry, holding, permission, layer, at);
  return { holding, listers, dynamic: gates("dynamic"), object: gates("object") };
}

export const opensWith = (keys: Gate["keys"], active: ReadonlySet<RoleNode>) =>
  keys.some((key) => !key || active.has(key));

/** Every way in which a user could be allowed a permission in some session, with memberships as they are at this instant. */
export function waysTo(engine: Engine, entry: UserEntry, permission: PermissionNode, at: number): Way[] {
  return waysMeeting(engine, needsOf(engine, entry, permission, at));
}

export function waysMeeting(engine: Engine, { holding, listers, ...gates }: Needs): Way[] {
  return gates.dynamic.flatMap((dynamic) =>
    gates.object.flatMap((object): Way | [] => {
      const way = { dynamic: dynamic.condition, object: object.condition };
      const needs = [listers, dynamic.keys, object.keys];
      if (!engine.graph.sessionsRequired && needs.every((keys) => opensWith(keys, holding.implicit.roles))) return way;
      const session = sessionWith(engine, holding, needs);
      return session ? { ...way, session, sessionNeeds: { holding, listers, keys: [dynamic.keys, object.keys] } } : [];
    }),
  );
}

/** One role from each list, such that together they break no session constraint. */
export function sessionWith(
  engine: Engine,
  holding: Holding,
  needs: Gate["keys"][],
  chosen: string[] = [],
): string[] | undefined {
  const [keys, ...rest] = needs;
  if (!keys) return sortedUnique(chosen);
  for (const key of keys) {
    const next = key ? [...chosen, key.name] : chosen;
    const session =
      engine.holdings.activate(holding, next).breaches.length === 0
        ? sessionWith(engine, holding, rest, next)
        : undefined;
    if (session) return session;
  }
  return undefined;
}

export const asksAnything = ({ dynamic, object, session }: Way) =>
  Boolean(dynamic?.signature || object?.signature || session);

const signaturesOf = ({ dynamic, object, session }: Way) => [
  dynamic?.signature ?? "",
  object?.signature ?? "",
  session ? "session" : "",
];

/** Leaves out each way that another, which asks no more, makes needless. */
export function essentialWays(ways: Way[]): Way[] {
  if (ways.length < 2) return ways;
  const distinct = new Map(ways.toReversed().map((way) => [JSON.stringify(signaturesOf(way)), way]));
  const isNeedless = (key: string, way: Way) =>
    signaturesOf(way)
      .reduce<string[][]>(
        (easier, part) =>
          easier.flatMap((start) => [
            [...start, part],
            [...start, ""],
          ]),
        [[]],
      )
      .some((parts) => JSON.stringify(parts) !== key && distinct.has(JSON.stringify(parts)));
  return [...distinct]
    .filter(([key, way]) => !isNeedless(key, way))
    .map(([, way]) => way)
    .reverse();
}

/** Equal for access that is surely the same, whatever the roles are called. */
export function signatureOf(ways: Way[]): string {
  return ways
    .map((way) => signaturesOf(way).join("\0"))
    .sort()
    .join("\n");
}

/** Where every dynamic condition goes with every object condition, each is said once. */
export function waysInWords(engine: Engine, ways: Way[]): string {
  const { timezone } = settingsOf(engine.policy);
  const rows = ways.map(({ session, dynamic, object }) => [
    session ? `in a session with ${joinWords(session)}` : "",
    ...[dynamic, object].map((condition) => (condition ? conditionInWords(condition, timezone) : "")),
  ]);
  const together = (parts: string[]) => parts.filter(Boolean).join(", ");
  const listed = [...new Set(rows.map((parts) => together(parts) || UNCONDITIONAL))];
  const columns = [0, 1, 2].map((column) => [...new Set(rows.map((parts) => parts[column]!))]);
  const choices = columns.filter((column) => column.length > 1);
  const shared = together(columns.filter((column) => column.length === 1).flat());
  const isProduct = choices.reduce((size, column) => size * column.length, 1) === listed.length;
  if (!isProduct || choices.length === 0 || choices.flat().includes("")) return listed.join("; or ");
  return [shared, ...choices.map((column) => `either ${column.join("; or ")}`)].filter(Boolean).join("; and ");
}

/** What a role lists itself. */
export function permissionsOf(engine: Engine, node: RoleNode): PermissionNode[] {
  const known = engine.memo("permissions by role", () => new Map<RoleNode, PermissionNode[]>());
  return getOrCreate(known, node, () =>
    listedPermissions(engine.policy, node.role).map(({ type, operation }) =>
      engine.graph.findPermission(type, operation)!,
    ),
  );
}

export function permissionsOfAll(engine: Engine, nodes: Iterable<RoleNode>): Set<PermissionNode> {
  const permissions = new Set<PermissionNode>();
  for (const node of nodes) for (const permission of permissionsOf(engine, node)) permissions.add(permission);
  return permissions;
}
