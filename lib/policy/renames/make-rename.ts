import { canonicalEntity } from "../canonical";
import { changeOf, type Change } from "../changes";
import { followOperation, followRename } from "../edits/follow";
import { Workspace } from "../edits/workspace";
import { joinKey, type Kind, type Policy, type PolicyView } from "../model";
import { settleChanges } from "../settle";
import { addressOf, withKey, type Address, type Rename } from "./rename";

/** A rename that was made on its own, with nothing else. */
export interface MadeRename {
  /** The renamed entity before and after. For an operation, its object type. */
  change: Change;
  doubts: string[];
}

export function existsAt(policy: PolicyView, { kind, key }: Address): boolean {
  if (kind !== "operation") return policy[kind].has(joinKey(...key));
  const [type = "", operation = ""] = key;
  return policy.objectType.get(type)?.operations.includes(operation) ?? false;
}

function renameOperation(space: Workspace, [name = "", from = ""]: string[], to: string): Change {
  const before = space.require("objectType", name);
  const swap = (names: string[]) => names.map((operation) => (operation === from ? to : operation));
  const guarded = { dynamic: swap(before.guarded.dynamic), object: swap(before.guarded.object) };
  const after = { ...before, operations: swap(before.operations), guarded };
  followOperation(space, name, from, to);
  space.put("objectType", after);
  return changeOf("objectType", before, after);
}

function renameEntity(space: Workspace, kind: Kind, key: string[], to: string): Change {
  const before = space.require(kind, ...key);
  const after = withKey(kind, before, [...key.slice(0, -1), to]);
  space.remove(kind, before);
  space.put(kind, after);
  followRename(space, kind, before, after);
  return changeOf(kind, before, after);
}

/** Undefined, with nothing changed, where the old name is free or the new one is taken. */
export function makeRename(space: Workspace, rename: Rename): MadeRename | undefined {
  const { kind, key } = addressOf(rename);
  if (!existsAt(space.view, { kind, key }) || existsAt(space.view, addressOf(rename, rename.to))) return undefined;
  const earlierDoubts = space.doubts.length;
  const change =
    kind === "operation" ? renameOperation(space, key, rename.to) : renameEntity(space, kind, key, rename.to);
  // So that what follows can be compared with what a commit would have stored. Users and objects have nothing to sort.
  for (const { kind: changed, after } of space.changes)
    if (after && changed !== "user" && changed !== "object")
      space.put(changed, canonicalEntity(space.view, changed, after));
  return { change, doubts: space.doubts.slice(earlierDoubts) };
}

/**
 * Of some renames in order, the first ones that surely change no decision, as the changes that they come to.
 * The rest are given back. One of something that this policy lacks is left out, since there is nothing to compare.
 */
export function splitCertainRenames(policy: Policy, renames: readonly Rename[]): { changes: Change[]; rest: Rename[] } {
  const space = new Workspace(policy);
  for (const [index, rename] of renames.entries()) {
    if (!existsAt(space.view, addressOf(rename))) continue;
    if (makeRename(space, rename)?.doubts.length === 0) continue;
    return { changes: splitCertainRenames(policy, renames.slice(0, index)).changes, rest: renames.slice(index) };
  }
  return { changes: settleChanges(policy, space.changes), rest: [] };
}
