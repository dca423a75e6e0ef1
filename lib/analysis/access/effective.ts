import { reach, shortestPath } from "../../base/collections";
import { joinFew } from "../../base/text/phrases";
import { compareText } from "../../base/text/unicode";
import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import { candidatesFor } from "../../engine/evaluate";
import { juniorsOf, seniorsOf, type PermissionNode, type RoleNode } from "../../engine/nodes";
import { taintedBy } from "../../engine/resolve";
import { NARROWING_LAYERS, type NarrowingLayer, type Period } from "../../policy/model";
import { permissionKey } from "../impact/scope";
import { mayCover } from "./coverage";
import { stretchesInWords, stretchesOf, THEN, turningPointsOf, type Stretch } from "./timeline";
import { essentialWays, gatesOf, heldListers, permissionsOfAll, waysTo, type Way } from "./ways";

export const ACCESS_STATES = ["always", "conditional", "session", "blocked"] as const;
export type AccessState = (typeof ACCESS_STATES)[number];

interface Asked {
  entry: UserEntry;
  permission: PermissionNode;
  objectId?: string;
}

/** The most that a user could be allowed of one permission, in some session and some context. */
export interface Access extends Asked {
  state: AccessState;
  ways: Way[];
}

/** All that a user's static roles list, suspended ones included. Nothing else can ever be allowed. */
export function permissionsInReach(engine: Engine, entry: UserEntry, at: number): PermissionNode[] {
  const permissions = permissionsOfAll(engine, reach(engine.holdings.of(entry, at).held.roots, juniorsOf));
  return [...permissions].sort((left, right) => compareText(permissionKey(left), permissionKey(right)));
}

/** Leaves out the ways that no request could take to this object, whatever values it sends for it. */
function waysToObject(engine: Engine, { entry, permission, objectId }: Asked, at: number): Way[] {
  const ways = waysTo(engine, entry, permission, at);
  if (objectId === undefined) return ways;
  return ways.filter(({ object }) => mayCover(engine, { entry, permission }, object, "in some request")(objectId));
}

/** With an object's id, only the ways that could cover that object count. */
export function accessOf(
  engine: Engine,
  entry: UserEntry,
  permission: PermissionNode,
  at: number,
  objectId?: string,
): Access {
  const ways = essentialWays(waysToObject(engine, { entry, permission, objectId }, at));
  const implicit = ways.filter(({ session }) => !session);
  const isFree = implicit.some(({ dynamic, object }) => !dynamic?.signature && !object?.signature);
  return {
    entry,
    permission,
    objectId,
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

/** Why nobody passes a layer that guards a permission. */
export const noListerInWords = (layer: NarrowingLayer) =>
  `it needs ${layer === "object" ? "an" : "a"} ${layer} role, and no ${layer} role lists it`;

function closedGate(
  engine: Engine,
  { entry, permission }: Access,
  layer: NarrowingLayer,
  at: number,
): string | undefined {
  const holding = engine.holdings.of(entry, at);
  if (gatesOf(engine, entry, holding, permission, layer, at).length > 0) return undefined;
  const candidates = candidatesFor(permission, layer);
  if (candidates.length === 0) return noListerInWords(layer);
  const bar = candidates.map((node) => holding.barred.get(node)).find(Boolean);
  return bar
    ? `barred by ${bar.node.constraint.name}`
    : `no ${layer} role can hold for this user (${joinFew(candidates.map(({ name }) => name))})`;
}

export function blockerOf(engine: Engine, access: Access, at: number): string {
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

export function stretchesOfAccess(engine: Engine, access: Access, at: number): Stretch[] {
  const later = turningPointsOf(engine, access.entry, at).map((instant) => ({
    at: instant,
    ways: essentialWays(waysToObject(engine, access, instant)),
  }));
  return stretchesOf([{ at, ways: access.ways }, ...later]);
}

/** When access that there is now ends altogether, or when access that is blocked now begins. */
export function periodOf(engine: Engine, access: Access, at: number): Period {
  const isBlocked = access.state === "blocked";
  const turn = stretchesOfAccess(engine, access, at).find(({ ways }) => ways.length > 0 === isBlocked);
  return isBlocked ? { from: turn?.from } : { until: turn?.from };
}

/** Whether the object in question is covered only if a request sends other values than the stored ones. */
export function needsOverride(engine: Engine, access: Access): boolean {
  const { objectId, ways } = access;
  if (objectId === undefined || ways.length === 0) return false;
  return !ways.some(({ object }) => mayCover(engine, access, object, "as stored")(objectId));
}

/** The conditions with their dates, or what blocks it. */
export function accessInWords(engine: Engine, access: Access, at: number): string {
  const conditions = stretchesInWords(engine, stretchesOfAccess(engine, access, at));
  if (access.state === "blocked") return [blockerOf(engine, access, at), conditions].filter(Boolean).join(THEN);
  if (!needsOverride(engine, access)) return conditions;
  return `only if the request overrides the object's stored values: ${conditions}`;
}

/** How one of a user's own roles leads to a permission. It may both list it and inherit it. */
export interface GrantPath {
  role: string;
  listsIt: boolean;
  /** The shortest way down its juniors to one that lists it. Empty where none does. */
  juniors: string[];
}

export function pathsBehind(engine: Engine, { entry, permission }: Asked, at: number): GrantPath[] {
  const lists = (node: RoleNode) => permission.listedBy.static.has(node);
  const paths = engine.holdings.of(entry, at).held.roots.map((root) => ({
    role: root.name,
    listsIt: lists(root),
    juniors: (shortestPath(root.juniors, juniorsOf, lists) ?? []).map(({ name }) => name),
  }));
  return paths.filter(({ listsIt, juniors }) => listsIt || juniors.length > 0);
}

/** The user's own roles that lead to the permission. */
export const rolesBehind = (engine: Engine, access: Access, at: number) =>
  pathsBehind(engine, access, at).map(({ role }) => role);
