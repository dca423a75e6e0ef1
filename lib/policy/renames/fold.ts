// Plans and the log keep a rename as deletions and creations. People read it as one thing that got a new name.
import { sameData } from "../../base/json";
import { forEachInSteps, type Work } from "../../base/work";
import { changeOf, type Change } from "../changes";
import { keyPartsOf, type Entities, type Kind } from "../model";
import { addressAfter, addressOf, idOfAddress, partsOfAddress, withKey, type Address, type Rename } from "./rename";

/** Unlike those of a plain change, its two sides may have different keys. */
export type FoldedChange = Change & {
  /** "renamed" got a new name. "kept" is as it was, but for the new name of something in its key. */
  move?: "renamed" | "kept";
};

export const addressOfEntity = (kind: Kind, entity: Entities[Kind]): Address => ({
  kind,
  key: keyPartsOf(kind, entity),
});

function joined(kind: Kind, before: Entities[Kind], after: Entities[Kind]): FoldedChange {
  const change = changeOf(kind, before, after);
  const oldKey = keyPartsOf(kind, before);
  const newKey = keyPartsOf(kind, after);
  if (sameData(oldKey, newKey)) return change;
  const hasOwnName = kind !== "membership" && kind !== "delegation";
  if (hasOwnName && oldKey.at(-1) !== newKey.at(-1)) return { ...change, move: "renamed" };
  return sameData(withKey(kind, before, newKey), after) ? { ...change, move: "kept" } : change;
}

/** Joins the two halves of all that the renames moved. What was renamed comes first, and what was only kept last. */
export function* foldRenamesInSteps(
  changes: readonly Change[],
  renames: readonly Rename[] = [],
): Work<readonly FoldedChange[]> {
  if (renames.length === 0) return changes;
  const renamed = new Set(renames.map((rename) => idOfAddress(addressOf(rename))));
  const idOf = (kind: Kind, entity: Entities[Kind]) => idOfAddress(addressOfEntity(kind, entity));
  const written = new Set<string>();
  yield* forEachInSteps(changes, ({ kind, after }) => after && written.add(idOf(kind, after)));

  /** By the address at which each one arrived. */
  const arrivals = new Map<string, Entities[Kind]>();
  const moved = new Set<Entities[Kind]>();
  yield* forEachInSteps(changes, ({ kind, before }) => {
    if (!before) return;
    const address = addressOfEntity(kind, before);
    if (!partsOfAddress(address).some((part) => renamed.has(idOfAddress(part.address)))) return;
    const destination = idOfAddress(renames.reduce(addressAfter, address));
    if (!written.has(destination) || arrivals.has(destination)) return;
    arrivals.set(destination, before);
    moved.add(before);
  });

  const groups: Record<"renamed" | "other" | "kept", FoldedChange[]> = { renamed: [], other: [], kept: [] };
  const add = (change: FoldedChange) => groups[change.move ?? "other"].push(change);
  yield* forEachInSteps(changes, ({ kind, before, after }) => {
    const stayed = before && !moved.has(before) ? before : undefined;
    const arrived = after && arrivals.get(idOf(kind, after));
    if (arrived && stayed) add(changeOf(kind, stayed, undefined));
    if (arrived) add(joined(kind, arrived, after));
    else if (stayed || after) add(changeOf(kind, stayed, after ?? undefined));
  });
  return [...groups.renamed, ...groups.other, ...groups.kept];
}
