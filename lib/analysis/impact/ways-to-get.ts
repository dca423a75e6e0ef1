// A change to a role's owners, or to how it is requested, gives nobody anything yet. It decides who can get what.
import { reach } from "../../base/collections";
import { sameData } from "../../base/json";
import { joinFew, quote, quoteFew } from "../../base/text/phrases";
import { forEachInSteps, type Work } from "../../base/work";
import type { Engine } from "../../engine/engine";
import { juniorsOf, type RoleNode } from "../../engine/nodes";
import { entityOf, type Change } from "../../policy/changes";
import type { Role } from "../../policy/model";
import { termsInWords } from "../../policy/requestable";
import { permissionsOfAll } from "../access/ways";

const MOST_NAMED = 20;

function ownerChanges(name: string, { owners: before = [] }: Partial<Role>, { owners: after = [] }: Partial<Role>) {
  const added = after.filter((id) => !before.includes(id));
  const removed = before.filter((id) => !after.includes(id));
  const told = [];
  if (added.length > 0) told.push(`Owners added to ${quote(name)}: ${quoteFew(added, MOST_NAMED)}.`);
  if (removed.length > 0) told.push(`Owners removed from ${quote(name)}: ${quoteFew(removed, MOST_NAMED)}.`);
  return told;
}

function termChanges(name: string, { requestable: before }: Partial<Role>, { requestable: after }: Partial<Role>) {
  if (sameData(before, after)) return [];
  if (!after) return [`${quote(name)} is no longer requestable, so the grants that were requested end.`];
  const earlier = before ? ` Until now it was ${termsInWords(before)}.` : "";
  return [`${quote(name)} becomes requestable ${termsInWords(after)}.${earlier}`];
}

function permissionsGivenBy(engine: Engine, node: RoleNode): string[] {
  const permissions = permissionsOfAll(engine, reach([node], juniorsOf));
  return [...permissions].map(({ type, operation }) => `${quote(operation)} on ${quote(type)}`);
}

/** Even with no holder today, it can be had without an administrator, and then gives more. */
function growthOf(before: Engine, after: Engine, node: RoleNode): string[] {
  const { owners, requestable } = node.role;
  const earlier = before.graph.roles.static.get(node.name);
  if (!earlier || !(owners || requestable)) return [];
  const had = new Set(permissionsGivenBy(before, earlier));
  const gained = permissionsGivenBy(after, node).filter((permission) => !had.has(permission));
  if (gained.length === 0) return [];
  const who = requestable ? `requests ${quote(node.name)}` : `is assigned ${quote(node.name)} by its owners`;
  return [`Whoever ${who} would now also get ${joinFew(gained, MOST_NAMED)}.`];
}

/** As sentences. */
export function* findWaysToGetInSteps(before: Engine, after: Engine, changes: readonly Change[]): Work<string[]> {
  const told: string[] = [];
  yield* forEachInSteps(changes, (change) => {
    if (change.kind !== "role") return;
    const sides = [entityOf(change).name, change.before ?? {}, change.after ?? {}] as const;
    told.push(...ownerChanges(...sides), ...termChanges(...sides));
  });
  if (before.graph !== after.graph)
    yield* forEachInSteps(after.graph.roles.static.values(), (node) => told.push(...growthOf(before, after, node)), 1);
  return told;
}
