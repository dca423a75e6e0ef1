import { joinFew, quote } from "../../base/text/phrases";
import { forEachInSteps, type Work } from "../../base/work";
import { Engine } from "../../engine/engine";
import type { Change } from "../../policy/changes";
import { listedPermissions, type Role } from "../../policy/model";
import { permissionKey } from "./scope";

function addedWayInWords(before: Engine, after: Engine, role: Role, earlier: Role | null): string | undefined {
  const { layer } = role;
  if (layer === "static") return undefined;
  const had = new Set((earlier ? listedPermissions(before.policy, earlier) : []).map(permissionKey));
  const permissions: string[] = [];
  const others = new Set<string>();
  for (const permission of listedPermissions(after.policy, role)) {
    const node = after.graph.findPermission(permission.type, permission.operation);
    const wasGuarded = before.graph.findPermission(permission.type, permission.operation)?.guarded[layer];
    if (!node || !wasGuarded || had.has(permissionKey(permission))) continue;
    const alongside = [...node.listedBy[layer]].filter(
      ({ name }) => name !== role.name && before.graph.roles[layer].has(name),
    );
    if (alongside.length > 0) permissions.push(`${permission.operation} ${permission.type}`);
    for (const { name } of alongside) others.add(name);
  }
  if (permissions.length === 0) return undefined;
  return [
    `The ${layer} role ${quote(role.name)} adds another way to ${joinFew(permissions)}.`,
    `Any one role of a layer is enough, so it asks nothing of those who get through by ${joinFew([...others].map(quote), 3, "or")}.`,
    "To require its condition, put that in those roles.",
  ].join(" ");
}

const MOST_TOLD = 5;

/** A condition in a role of its own looks like a restriction. Where other roles list the permission, it can only widen. */
export function* findAddedWaysInSteps(before: Engine, after: Engine, changes: readonly Change[]): Work<string[]> {
  const told: string[] = [];
  yield* forEachInSteps(
    changes,
    (change) => {
      if (change.kind !== "role" || !change.after || told.length >= MOST_TOLD) return;
      const hasCondition = change.after.rule !== undefined || change.after.schedule !== undefined;
      const words = hasCondition ? addedWayInWords(before, after, change.after, change.before) : undefined;
      if (words) told.push(words);
    },
    1,
  );
  return told;
}
