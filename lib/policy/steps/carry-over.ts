import { isRecord, own, sameData } from "../../base/json";
import { changeOf, type Change } from "../changes";
import type { Entities, Kind } from "../model";

// A change touches some fields of an entity. It can be laid over later changes to the others.

/** The fields that the change sets, over those that it leaves. Each that has changed both ways is told of. */
function laidOver(before: unknown, after: unknown, current: unknown, onOverwrite: () => void): unknown {
  if (sameData(before, after)) return current;
  if (sameData(before, current)) return after;
  if (!isRecord(before) || !isRecord(after) || !isRecord(current)) {
    onOverwrite();
    return after;
  }
  const fields = Object.keys({ ...before, ...after, ...current }).map(
    (name) => [name, laidOver(own(before, name), own(after, name), own(current, name), onOverwrite)] as const,
  );
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined));
}

/** The same change, made from the entity as it is now, and whether it then overwrites a field that has changed since. */
export function carryOver(
  { kind, before, after }: Change,
  current: Entities[Kind],
): { change: Change; overwrites: boolean } {
  let overwrites = before === null;
  const result = before && after ? laidOver(before, after, current, () => (overwrites = true)) : after;
  return { change: changeOf(kind, current, (result ?? undefined) as Entities[Kind] | undefined), overwrites };
}
