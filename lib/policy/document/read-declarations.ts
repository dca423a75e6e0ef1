import { quote } from "../../base/text/phrases";
import {
  acceptValue,
  ATTRIBUTE_TYPES,
  explainRefusedValue,
  TAKEN_NAMES,
  type Attribute,
  type Scope,
} from "../../rules/attributes";
import { LIMITS } from "../limits";
import {
  ALL_OPERATIONS,
  findObject,
  NARROWING_LAYERS,
  type AttributeValues,
  type NarrowingLayer,
  type ObjectType,
  type Policy,
  type Settings,
  type StoredObject,
  type User,
} from "../model";
import type { Field } from "./field";
import { ATTRIBUTE, keysOf, OBJECT, OBJECT_TYPE, SETTINGS, USER } from "./schemas";

// Each reader takes what is already stored under the same key, for a document that is merged in.

export function readSettings(field: Field, stored: Settings): Settings {
  const fields = field.fields(keysOf(SETTINGS));
  const subjectTypes = fields.get("subjectTypes")?.filledList("Name at least one subject type, such as user.");
  return {
    timezone: fields.get("timezone")?.timezone() ?? stored.timezone,
    sessions: fields.get("sessions")?.oneOf(["optional", "required"]) ?? stored.sessions,
    subjectTypes: subjectTypes?.flatMap((item) => item.name() ?? []) ?? stored.subjectTypes,
  };
}

const CEL_KEYWORDS = ["true", "false", "null", "in"];

/** Undefined where the type is faulty: checking values against a guess would only add noise. */
export function readAttribute(
  field: Field,
  scope: Scope,
  name: string,
  stored?: Attribute,
  nameField = field,
): Attribute | undefined {
  if (!/^[A-Za-z_]\w*$/.test(name) || CEL_KEYWORDS.includes(name)) {
    nameField.fail(
      `${quote(name)} cannot be used in rules. Use letters, digits and "_", no digit first and no CEL keyword.`,
      true,
    );
  } else if (TAKEN_NAMES[scope].includes(name)) {
    nameField.fail(`${scope}.${name} is built in. Choose another name.`, true);
  }
  const fields = field.isMapping ? field.fields(keysOf(ATTRIBUTE)) : undefined;
  const flag = (key: "dynamic" | "storeOnly", only: Scope) => {
    const isSet = fields?.get(key)?.boolean();
    if (isSet && scope !== only) fields!.get(key)!.fail(`Only ${only} attributes can be ${key}.`, true);
    return isSet ?? stored?.[key] ?? false;
  };
  const dynamic = flag("dynamic", "user");
  const storeOnly = flag("storeOnly", "object");
  const typeField = fields ? fields.require("type", stored) : field;
  const type = typeField ? typeField.oneOf(ATTRIBUTE_TYPES) : stored?.type;
  if (!type) return undefined;
  const item = { scope, name, dynamic, storeOnly, type: type === "list" ? "string" : type } as const;
  const listed = fields
    ?.get("values")
    ?.filledList("List at least one value, or leave values out.")
    .flatMap((entry) => {
      const sent = entry.json();
      return acceptValue(item, sent) ?? entry.fail(explainRefusedValue(item, sent)) ?? [];
    });
  const stillFit = stored?.type === type || stored?.values?.every((value) => acceptValue(item, value) === value);
  const kept = stillFit ? stored?.values : undefined;
  const values = listed ? [...new Set(listed)] : kept;
  const description = fields?.get("description")?.note() ?? stored?.description;
  return { scope, name, type, dynamic, storeOnly, values, description };
}

export function readObjectType(field: Field, name: string, stored?: ObjectType): ObjectType {
  const fields = field.fields(keysOf(OBJECT_TYPE));
  const listed = fields.get("operations")?.distinctNames() ?? [];
  const star = listed.includes(ALL_OPERATIONS)
    ? fields.get("operations")!.list().at(listed.indexOf(ALL_OPERATIONS))
    : undefined;
  star?.fail('"*" stands for all operations, and cannot name one.');
  const known = new Set(stored?.operations);
  const added = listed.filter((operation) => !known.has(operation));
  const guarded = fields.get("guarded")?.fields(NARROWING_LAYERS);
  const guards = (layer: NarrowingLayer) => {
    const kept = stored?.guarded[layer] ?? [];
    // An operation that joins a guarded type starts out guarded.
    return [...(guarded?.get(layer)?.names() ?? []), ...kept, ...(kept.length > 0 ? added : [])];
  };
  return {
    name,
    operations: [...listed, ...known],
    guarded: { dynamic: guards("dynamic"), object: guards("object") },
    description: fields.get("description")?.note() ?? stored?.description,
  };
}

/** The values' types are checked later, against the declarations. */
function readValues(field: Field | undefined, stored?: AttributeValues): AttributeValues {
  return { ...stored, ...(field?.jsonObject() as AttributeValues | undefined) };
}

export function readUser(field: Field, base?: Policy): User | undefined {
  const fields = field.fields(keysOf(USER));
  const id = fields.require("id")?.name();
  const stored = id === undefined ? undefined : base?.user.get(id);
  const user = {
    name: fields.get("name")?.note() ?? stored?.name,
    disabled: fields.get("disabled")?.boolean() ?? stored?.disabled ?? false,
    attributes: readValues(fields.get("attributes"), stored?.attributes),
  };
  return id === undefined ? undefined : { id, ...user };
}

export function readObject(field: Field, base?: Policy): StoredObject | undefined {
  const fields = field.fields(keysOf(OBJECT));
  const type = fields.require("type")?.name();
  const id = fields.require("id")?.name(LIMITS.objectIdLength);
  if (type === undefined || id === undefined) return undefined;
  return { type, id, attributes: readValues(fields.get("attributes"), base && findObject(base, type, id)?.attributes) };
}
