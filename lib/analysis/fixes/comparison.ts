import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import type { PermissionNode } from "../../engine/nodes";
import type { Resolution } from "../../engine/resolve";
import type { NarrowingLayer, Permission } from "../../policy/model";
import type { Condition } from "../access/conditions";
import { momentsFrom } from "../access/timeline";
import { essentialWays, gatesOf, heldListers, waysTo, type Way } from "../access/ways";

/** One user's ways to one permission, at one instant, in one kind of session. */
export interface Side {
  engine: Engine;
  entry: UserEntry | undefined;
  ways: Way[];
}

export interface Comparison {
  before: Side;
  after: Side;
}

/** A change to the policy, and from where it is looked at. */
export interface Outlook {
  before: Engine;
  after: Engine;
  at: number;
  /** The roles of the session that the request named. */
  chosen?: readonly string[];
}

type Session = "any" | "implicit" | readonly string[];

function waysWhileActive(
  engine: Engine,
  entry: UserEntry,
  permission: PermissionNode,
  at: number,
  active: Resolution,
): Way[] {
  const holding = engine.holdings.of(entry, at);
  if (!heldListers(holding, permission).some((lister) => active.roles.has(lister))) return [];
  const conditionsIn = (layer: NarrowingLayer) =>
    gatesOf(engine, entry, holding, permission, layer, at)
      .filter(({ keys }) => keys.some((key) => !key || active.roles.has(key)))
      .map(({ condition }) => condition);
  const ofObjects = conditionsIn("object");
  return conditionsIn("dynamic").flatMap((dynamic) => ofObjects.map((object) => ({ dynamic, object })));
}

function waysIn(engine: Engine, entry: UserEntry, { type, operation }: Permission, at: number, session: Session) {
  const permission = engine.graph.findPermission(type, operation);
  if (!permission || entry.user.disabled) return [];
  if (session === "any") return waysTo(engine, entry, permission, at);
  const holding = engine.holdings.of(entry, at);
  const active = session === "implicit" ? holding.implicit : engine.holdings.activate(holding, session);
  return waysWhileActive(engine, entry, permission, at, active);
}

/** The instants that stand for all time from now on, for one user. */
export function instantsFor({ before, after, at }: Outlook, userId: string): number[] {
  const instants = [before, after].flatMap((engine) => {
    const entry = engine.directory.users.get(userId);
    return entry ? momentsFrom(engine, entry, at) : [];
  });
  return [...new Set(instants)];
}

/** Compares what the user could reach in some session, what they get with none, and what they get in the named one. */
export function comparisonsOf(outlook: Outlook, userId: string, permission: Permission): Comparison[] {
  const sessions: Session[] = ["any"];
  if (!outlook.before.graph.sessionsRequired) sessions.push("implicit");
  if (outlook.chosen) sessions.push(outlook.chosen);
  const sideOf = (engine: Engine, at: number, session: Session): Side => {
    const entry = engine.directory.users.get(userId);
    return { engine, entry, ways: entry ? essentialWays(waysIn(engine, entry, permission, at, session)) : [] };
  };
  return instantsFor(outlook, userId).flatMap((at) =>
    sessions.map((session) => ({
      before: sideOf(outlook.before, at, session),
      after: sideOf(outlook.after, at, session),
    })),
  );
}

export const reversed = ({ before, after }: Comparison): Comparison => ({ before: after, after: before });

type Asked = Pick<Condition, "signature"> | undefined;
export type Demands = Partial<Record<NarrowingLayer, Asked>>;

/** Whether the first is surely met whenever the second is. */
export const asksNoMore = (first: Asked, second: Asked) => !first?.signature || first.signature === second?.signature;

/** The later ways that no earlier one surely covers. All that was gained is gained by one of them. */
export function newAmong<Later extends Demands>(later: Later[], earlier: Demands[]): Later[] {
  return later.filter(
    (way) => !earlier.some((old) => asksNoMore(old.dynamic, way.dynamic) && asksNoMore(old.object, way.object)),
  );
}

export const newWays = ({ before, after }: Comparison) => newAmong(after.ways, before.ways);
