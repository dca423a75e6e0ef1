import { compareText } from "../../base/text/unicode";
import { forEachInSteps, type Work } from "../../base/work";
import type { Permission } from "../../policy/model";
import { constantOf, namesRead, type Expression } from "../../rules/expression";
import { alternativesOf, type Alternative } from "../access/terms";
import { essentialWays, waysInWords, type Way } from "../access/ways";
import type { SomeObjects } from "../impact/access-change";
import { asksNoMore, comparisonsOf, newWays, type Comparison, type Outlook } from "./comparison";
import { findOpenedInSteps, type Alike, type ObjectGroups } from "./opened-objects";

/** From the narrowest to the broadest. */
export const EXTENTS = ["none", "some", "all"] as const;
export type Extent = (typeof EXTENTS)[number];

/** What a change to the policy opens of the requested permission, beyond the request. Where unsure, it says more. */
export interface Widening {
  /** How many other stored objects, and the first few of them. */
  storedObjects: number;
  firstStoredObjects: string[];
  /** Those of them that were out of the user's reach, and those that only gain other times or contexts. */
  newlyReached: SomeObjects;
  alreadyReached: SomeObjects;
  /** Of the objects that are not stored, or not yet. */
  unstoredObjects: Extent;
  /** Whether it holds at times, or in contexts, in which the user had this permission on no object. */
  newTimesOrContexts: boolean;
  /** When and where the new access holds, in words. */
  conditions: string;
  /** The same as structure. */
  alternatives: Alternative[];
}

export interface Target {
  userId: string;
  permission: Permission;
  objectId: string;
}

const MOST_NAMED = 20;

const isAboutObject = (name: string) => name.startsWith("object.");

/** The only ids for which a rule can be true, where it names them. */
function idsAllowedBy(rule: Expression): unknown[] | undefined {
  if (rule.kind === "and") return rule.operands.map(idsAllowedBy).find(Boolean);
  if (rule.kind === "or") {
    const lists = rule.operands.map(idsAllowedBy);
    return lists.every(Boolean) ? lists.flat() : undefined;
  }
  if (rule.kind !== "call" || (rule.name !== "==" && rule.name !== "in")) return undefined;
  const readsId = rule.args.some((arg) => arg.kind === "builtin" && arg.name === "object.id");
  const named = rule.args.map(constantOf).find((constant) => constant !== undefined);
  return readsId && named !== undefined ? [named].flat() : undefined;
}

function extentOf({ object }: Way, isKnown: (id: unknown) => boolean): Extent {
  if (!object?.rest || !namesRead(object.rest).some(isAboutObject)) return "all";
  return idsAllowedBy(object.rest)?.every(isKnown) ? "none" : "some";
}

function addsTimesOrContexts(comparison: Comparison): boolean {
  const { user } = comparison.before.engine.graph.vocabulary;
  const isSettled = (name: string) =>
    isAboutObject(name) || (name.startsWith("user.") && !user.get(name.slice("user.".length))?.dynamic);
  const holdsWhenever = (old: Way, way: Way) =>
    asksNoMore(old.dynamic, way.dynamic) && (!old.object?.rest || namesRead(old.object.rest).every(isSettled));
  return newWays(comparison).some((way) => !comparison.before.ways.some((old) => holdsWhenever(old, way)));
}

/** Keeps only the first few in order as it goes, since there may be a million. */
function* countOthersInSteps(opened: Alike[], objectId: string): Work<SomeObjects> {
  const first: string[] = [];
  let total = 0;
  function note(id: string): void {
    if (id === objectId) return;
    total++;
    const last = first[MOST_NAMED - 1];
    if (last !== undefined && compareText(id, last) > 0) return;
    first.push(id);
    first.sort(compareText).splice(MOST_NAMED);
  }
  for (const { ids } of opened) {
    yield* forEachInSteps(ids, note, 1);
    yield 1;
  }
  return { count: total, ids: first };
}

export function* findWideningInSteps(outlook: Outlook, target: Target, objects: ObjectGroups): Work<Widening> {
  const { userId, permission, objectId } = target;
  const all = comparisonsOf(outlook, userId, permission);
  const widened = all.filter((comparison) => newWays(comparison).length > 0);
  const ways = essentialWays(widened.flatMap(newWays));

  const groups = yield* objects.ofPermissionInSteps(permission);
  const opened = yield* findOpenedInSteps(widened, permission.operation, groups);
  const newlyReached = yield* countOthersInSteps(
    opened.filter(({ wasInReach }) => !wasInReach),
    objectId,
  );
  const alreadyReached = yield* countOthersInSteps(
    opened.filter(({ wasInReach }) => wasInReach),
    objectId,
  );
  // Where a rule reads ids, each stored object is a group of its own.
  const isKnown = (id: unknown) => id === objectId || groups.some(({ sample }) => sample.id === id);
  const extents = ways.map((way) => extentOf(way, isKnown));
  // With no new way, the change only lets another session do what one could already.
  const told = ways.length > 0 ? ways : essentialWays(all.flatMap(({ after }) => after.ways));
  return {
    storedObjects: newlyReached.count + alreadyReached.count,
    firstStoredObjects: [...newlyReached.ids, ...alreadyReached.ids].sort(compareText).slice(0, MOST_NAMED),
    newlyReached,
    alreadyReached,
    unstoredObjects: EXTENTS.findLast((extent) => extents.includes(extent)) ?? "none",
    newTimesOrContexts: widened.some(addsTimesOrContexts),
    conditions: waysInWords(outlook.after, told),
    alternatives: alternativesOf(outlook.after, told),
  };
}
