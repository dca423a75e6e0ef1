import { isRecord, own, sameData } from "../../base/json";
import { changeOf, type Change } from "../changes";
import type { Entities, Kind } from "../model";

// A rename rewrites the entities that refer to the name. A change to other fields of one can be laid over that.

const CLASH = Symbol("both changed it");

function carried(before: unknown, after: unknown, current: unknown): unknown {
  if (sameData(before, after)) return current;
  if (sameData(before, current)) return after;
  if (!isRecord(before) || !isRecord(after) || !isRecord(current)) return CLASH;
  const fields = Object.keys({ ...before, ...after, ...current }).map(
    (name) => [name, carried(own(before, name), own(after, name), own(current, name))] as const,
  );
  if (fields.some(([, value]) => value === CLASH)) return CLASH;
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined));
}

/** The same change, made from the entity as it is now. Undefined where one field would change both ways. */
export function carryOver({ kind, before, after }: Change, current: Entities[Kind]): Change | undefined {
  if (!before) return undefined;
  if (!after) return changeOf(kind, current, undefined);
  const result = carried(before, after, current);
  return result === CLASH ? undefined : changeOf(kind, current, result as Entities[Kind]);
}
