import { addTo, firstWhere, groupBy, mustGet } from "../../base/collections";
import { compareNames, compareText } from "../../base/text/unicode";
import { finish, type Work } from "../../base/work";
import type { Engine } from "../../engine/engine";
import { versionOf } from "../../policy/edits/save";
import {
  displayName,
  keyOf,
  keyPartsOf,
  type Entities,
  type Kind,
  type Permission,
  type Role,
  type StoredObject,
  type User,
} from "../../policy/model";
import type { Layer, Scope } from "../../rules/attributes";
import { namesRead } from "../../rules/expression";

/** All of one kind in the order in which people look for them. */
export const listed = <K extends Kind>(engine: Engine, kind: K) => finish(listInSteps(engine, kind));

export function listInSteps<K extends Kind>(engine: Engine, kind: K): Work<readonly Entities[K][]> {
  return engine.sorted.getInSteps({
    name: "by name",
    kind,
    // The collator ignores a NUL, and the tie-break does not.
    textOf: (entity) =>
      (kind === "user" ? [displayName(entity as User), (entity as User).id] : keyPartsOf(kind, entity)).join(" \0"),
    compare: (left, right) => compareNames(left, right) || compareText(left, right),
  });
}

/** All of one kind in order of key, as the API lists them, or those whose key starts with a prefix. */
export function listedByKey<K extends Kind>(engine: Engine, kind: K, prefix = ""): readonly Entities[K][] {
  const textOf = (entity: Entities[K]) => keyOf(kind, entity);
  const all = finish(engine.sorted.getInSteps({ name: "by key", kind, textOf, compare: compareText }));
  if (prefix === "") return all;
  const isFromPrefix = (entity: Entities[K]) => compareText(textOf(entity), prefix) >= 0;
  const end = firstWhere(all, (entity) => isFromPrefix(entity) && !textOf(entity).startsWith(prefix));
  return all.slice(firstWhere(all, isFromPrefix), end);
}

export function listedRoles(engine: Engine, layer: Layer): readonly Role[] {
  return engine.memo(`listed ${layer} roles`, () => listed(engine, "role").filter((role) => role.layer === layer));
}

export function listedPermissionsOf(engine: Engine): readonly Permission[] {
  return engine.memo("listed permissions", () =>
    listed(engine, "objectType").flatMap(({ name: type, operations }) =>
      operations.map((operation) => ({ type, operation })),
    ),
  );
}

export const attributesOf = (engine: Engine, scope: Scope) =>
  listed(engine, "attribute").filter((attribute) => attribute.scope === scope);

/** An entity as a form is opened on it. */
export const storedOf = <Entity extends object>(entity: Entity) => ({ entity, version: versionOf(entity) });

/** A table row's key, from which a bulk action reads the entity's own. */
export const rowKey = <K extends Kind>(kind: K, entity: Entities[K]) => JSON.stringify(keyPartsOf(kind, entity));

/** The roles whose rules read each attribute, by its name in rules. */
export function readersByAttribute(engine: Engine): Map<string, Role[]> {
  return engine.memo("attribute readers", () => {
    const readers = new Map<string, Role[]>();
    for (const role of listed(engine, "role")) {
      const { rule } = mustGet(engine.graph.roles[role.layer], role.name);
      for (const name of rule ? namesRead(rule.expression) : []) addTo(readers, name, role);
    }
    return readers;
  });
}

export function objectsOfType(engine: Engine, type: string): readonly StoredObject[] {
  return (
    engine.memo("objects by type", () => groupBy(listed(engine, "object"), (object) => object.type)).get(type) ?? []
  );
}

/** What a caller may send that is about neither the object nor the action. */
export const contextAttributes = (engine: Engine) => [
  ...attributesOf(engine, "context"),
  ...attributesOf(engine, "user").filter(({ dynamic }) => dynamic),
];
