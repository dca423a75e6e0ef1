import { reach } from "../../base/collections";
import { joinFew } from "../../base/text/phrases";
import { compareText } from "../../base/text/unicode";
import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import { candidatesFor } from "../../engine/evaluate";
import { staticFacts } from "../../engine/facts";
import { juniorsOf, seniorsOf, type PermissionNode, type RoleNode } from "../../engine/nodes";
import { taintedBy } from "../../engine/resolve";
import { NARROWING_LAYERS, type NarrowingLayer } from "../../policy/model";
import { compileResidual } from "../../rules/residual";
import { permissionKey } from "../impact/scope";
import { fixedForUser } from "./conditions";
import { essentialWays, gatesOf, heldListers, permissionsOfAll, waysInWords, waysTo, type Way } from "./ways";

export const ACCESS_STATES = ["always", "conditional", "session", "blocked"] as const;
export type AccessState = (typeof ACCESS_STATES)[number];

/** The most that a user could be allowed of one permission, in some session and some context. */
export interface Access {
  entry: UserEntry;
  permission: PermissionNode;
  state: AccessState;
  ways: Way[];
}

/** All that a user's static roles list, suspended ones included. Nothing else can ever be allowed. */
export function permissionsInReach(engine: Engine, entry: UserEntry, at: number): PermissionNode[] {
  const permissions = permissionsOfAll(engine, reach(engine.holdings.of(entry, at).held.roots, juniorsOf));
  return [...permissions].sort((left, right) => compareText(permissionKey(left), permissionKey(right)));
}

/** Whether a way could cover one object, as it is stored. */
export function mayCover(
  engine: Engine,
  { entry, permission }: Pick<Access, "entry" | "permission">,
  { object }: Way,
): (objectId: string) => boolean {
  if (!object?.rest) return () => true;
  const isUsers = fixedForUser(engine.graph.vocabulary);
  const residualFor = compileResidual(
    object.rest,
    (part) => isUsers(part) || (part.kind === "builtin" ? part.name !== "now" : part.scope === "object"),
  );
  const facts = {
    ...staticFacts(entry.user.id, engine.directory.userValues(entry)),
    objectType: permission.type,
    actionName: permission.operation,
  };
  return (objectId) =>
    residualFor({ ...facts, objectId, object: engine.directory.objectValues(permission.type, objectId) }).canBeTrue;
}

/** With an object's id, only the ways that could cover that object count. */
export function accessOf(
  engine: Engine,
  entry: UserEntry,
  permission: PermissionNode,
  at: number,
  objectId?: string,
): Access {
  const all = waysTo(engine, entry, permission, at);
  const ways = essentialWays(
    objectId === undefined ? all : all.filter((way) => mayCover(engine, { entry, permission }, way)(objectId)),
  );
  const implicit = ways.filter(({ session }) => !session);
  const isFree = implicit.some(({ dynamic, object }) => !dynamic?.signature && !object?.signature);
  return {
    entry,
    permission,
    ways,
    state: isFree ? "always" : implicit.length > 0 ? "conditional" : ways.length > 0 ? "session" : "blocked",
  };
}

/** Tells the users whose static roles list a permission, suspended ones included. */
export function reachesPermission(
  engine: Engine,
  permission: PermissionNode,
  at: number,
): (entry: UserEntry) => boolean {
  const giving = reach(permission.listedBy.static, seniorsOf);
  return (entry) => engine.holdings.of(entry, at).held.roots.some((root) => giving.has(root));
}

function closedGate(
  engine: Engine,
  { entry, permission }: Access,
  layer: NarrowingLayer,
  at: number,
): string | undefined {
  const holding = engine.holdings.of(entry, at);
  if (gatesOf(engine, entry, holding, permission, layer, at).length > 0) return undefined;
  const candidates = candidatesFor(permission, layer);
  if (candidates.length === 0) return `it is guarded, and no ${layer} role lists it`;
  const bar = candidates.map((node) => holding.barred.get(node)).find(Boolean);
  return bar
    ? `barred by ${bar.node.constraint.name}`
    : `no ${layer} role can hold for this user (${joinFew(candidates.map(({ name }) => name))})`;
}

function blockerOf(engine: Engine, access: Access, at: number): string {
  const { entry, permission } = access;
  if (entry.user.disabled) return "the user is disabled";
  const holding = engine.holdings.of(entry, at);
  if (heldListers(holding, permission).length === 0) {
    const giving = reach(permission.listedBy.static, seniorsOf);
    const causes = holding.held.breaches.filter((breach) =>
      holding.held.roots.some((root) => giving.has(root) && taintedBy([breach]).has(root)),
    );
    return causes.length > 0
      ? `suspended by ${joinFew(causes.map(({ node }) => node.constraint.name))}`
      : "no static role grants it";
  }
  const closed = NARROWING_LAYERS.flatMap((layer) => closedGate(engine, access, layer, at) ?? []);
  if (closed.length > 0) return closed.join("; ");
  return waysTo(engine, entry, permission, at).length > 0
    ? "no object role covers this object"
    : "the roles that it needs cannot be active in one session";
}

/** The conditions, or what blocks it. */
export function accessInWords(engine: Engine, access: Access, at: number): string {
  return access.state === "blocked" ? blockerOf(engine, access, at) : waysInWords(engine, access.ways);
}

/** The user's own roles that lead to the permission. */
export function rolesBehind(engine: Engine, { entry, permission }: Access, at: number): string[] {
  const lists = (root: RoleNode) => [...reach([root], juniorsOf)].some((node) => permission.listedBy.static.has(node));
  return engine.holdings
    .of(entry, at)
    .held.roots.filter(lists)
    .map(({ name }) => name);
}
