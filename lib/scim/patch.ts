import { define, isEmptyRecord, isRecord, orderlyJson, type Json, type JsonObject } from "../base/json";
import type { Work } from "../base/work";
import { badRequest } from "./errors";
import { foldCase, keyIn, partOf, passes } from "./match";
import type { PatchStep } from "./read-patch";
import { readOneValue, readValue } from "./read-resource";
import type { Definition } from "./schemas";
import { pathInWords, type Filter, type Path, type Step } from "./syntax";

// Nothing is altered in place, so a PATCH that fails half way has changed nothing. Undefined is an attribute with no value.

type Held = Json | undefined;

const itemsOf = (held: Held): Json[] => [held ?? []].flat(1) as Json[];
const isPrimary = (item: Json) => partOf(item, "primary") === true;
const unlessEmpty = (value: Held) => (isEmptyRecord(value) || itemsOf(value).length === 0 ? undefined : value);

/** The values of a step for an attribute that has several. One may come without its list. */
export function itemsSent(definition: Definition, { path, value }: PatchStep): Json[] {
  return itemsOf(readValue(definition, [value ?? []].flat(1), pathInWords(path)));
}

function valueKeyOf(item: Json): string | undefined {
  const value = partOf(item, "value");
  return typeof value === "string" ? foldCase(value) : undefined;
}

/** The same address for the same purpose is one item, however often it is added. */
const identityOf = (item: Json) => orderlyJson([valueKeyOf(item) ?? item, partOf(item, "type")]);

/** RFC 7644: a new primary value makes the others not so. */
function withOnePrimary(items: Json[], written: Json[]): Json[] {
  const primary = written.findLast(isPrimary);
  if (primary === undefined) return items;
  return items.map((item) =>
    item !== primary && isRecord(item) && isPrimary(item) ? { ...item, primary: false } : item,
  );
}

function withAdded(items: Json[], added: Json[]): Json[] {
  const byIdentity = new Map([...items, ...added].map((item) => [identityOf(item), item]));
  return withOnePrimary([...byIdentity.values()], added);
}

/** Entra ID names the members to remove in the value, where the RFC would have a filter. */
function withoutNamed(items: Json[], named: Json[], step: PatchStep): Json[] {
  const keys = new Set(named.map(valueKeyOf));
  if (keys.has(undefined))
    throw badRequest("invalidValue", `Each value to remove from ${pathInWords(step.path)} needs its own "value".`);
  return items.filter((item) => !keys.has(valueKeyOf(item)));
}

function patchWhole(held: Held, definition: Definition, step: PatchStep): Held {
  const { verb, path, value } = step;
  if (verb === "remove" && (!definition.multiValued || value === undefined || value === null)) return undefined;
  if (!definition.multiValued) return readOneValue(definition, value, pathInWords(path));
  const sent = itemsSent(definition, step);
  if (verb === "remove") return withoutNamed(itemsOf(held), sent, step);
  return verb === "add" ? withAdded(itemsOf(held), sent) : sent;
}

/** The item that a filter such as `type eq "work"` describes. Undefined where it describes no single one. */
function itemDescribedBy(filter: Filter | undefined): JsonObject | undefined {
  if (!filter) return {};
  if (filter.kind === "and") {
    const parts = filter.parts.map(itemDescribedBy);
    return parts.every(Boolean) ? Object.assign({}, ...parts) : undefined;
  }
  const isEquality = filter.kind === "compare" && filter.operator === "eq" && filter.path.length === 1;
  return isEquality && filter.value !== null ? { [filter.compared.name]: filter.value } : undefined;
}

function patchItem(item: Json, definition: Definition, rest: Path, step: PatchStep): Held {
  if (rest.length > 0) return unlessEmpty(patchRecord(item, rest, step));
  if (step.verb === "remove") return undefined;
  const [sent, ...others] = [step.value].flat(1);
  if (others.length > 0) throw badRequest("invalidValue", `With a filter, ${pathInWords(step.path)} takes one value.`);
  const value = readOneValue(definition, sent, pathInWords(step.path));
  return step.verb === "add" && isRecord(item) && isRecord(value) ? { ...item, ...value } : value;
}

function patchItems(held: Held, { definition, filter }: Step, rest: Path, step: PatchStep): Held {
  const items = itemsOf(held);
  const targets = new Set(items.filter((item) => !filter || passes(filter, item)));
  if (targets.size === 0 && step.verb !== "remove") {
    // Entra ID adds to `emails[type eq "work"].value` when there is no such address yet.
    const created = step.verb === "add" || !filter ? itemDescribedBy(filter) : undefined;
    if (!created) throw badRequest("noTarget", `No value of ${definition.name} passes the path's filter.`);
    items.push(created);
    targets.add(created);
  }
  const written: Json[] = [];
  const patched = items.flatMap((item) => {
    if (!targets.has(item)) return [item];
    const result = itemsOf(patchItem(item, definition, rest, step));
    written.push(...result);
    return result;
  });
  return withOnePrimary(patched, written);
}

function patchRecord(held: Held, [first, ...rest]: Path, step: PatchStep): JsonObject {
  const record: JsonObject = isRecord(held) ? { ...held } : {};
  if (!first) return record;
  const { definition, filter } = first;
  const key = keyIn(record, definition.name) ?? definition.name;
  const before = partOf(record, key) as Held;
  let after: Held;
  if (filter || (definition.multiValued && rest.length > 0)) after = patchItems(before, first, rest, step);
  else after = rest.length > 0 ? patchRecord(before, rest, step) : patchWhole(before, definition, step);

  const kept = unlessEmpty(after);
  if (kept === undefined) delete record[key];
  else define(record, key, kept);
  return record;
}

export function* applyPatchInSteps(resource: JsonObject, steps: readonly PatchStep[]): Work<JsonObject> {
  let patched = resource;
  for (const step of steps) {
    patched = patchRecord(patched, step.path, step);
    yield 0;
  }
  return patched;
}

/** The same resource with another value at a path, or with none. */
export const withValueAt = (resource: JsonObject, path: Path, value: Held) =>
  patchRecord(resource, path, { verb: value === undefined ? "remove" : "replace", path, value });
