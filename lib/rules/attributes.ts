import { joinFew, quote } from "../base/text/phrases";
import { nfc } from "../base/text/unicode";
import { parseInstant, withSeconds } from "./instant";
import { canonicalIp } from "./ip";

export const SCOPES = ["user", "object", "action", "context"] as const;
export type Scope = (typeof SCOPES)[number];

export const ATTRIBUTE_TYPES = ["string", "integer", "number", "boolean", "list", "timestamp", "ip"] as const;
export type AttributeType = (typeof ATTRIBUTE_TYPES)[number];

export const LAYERS = ["static", "dynamic", "object"] as const;
export type Layer = (typeof LAYERS)[number];

/** An attribute's value as documents and requests write it. Timestamps and addresses are text. */
export type AttributeValue = string | number | boolean | string[];

export interface Attribute {
  scope: Scope;
  name: string;
  type: AttributeType;
  dynamic: boolean;
  storeOnly: boolean;
  values?: (string | number | boolean)[];
  description?: string;
}

/** Names that every request already has. */
export const TAKEN_NAMES: Record<Scope, readonly string[]> = {
  user: ["id"],
  object: ["id", "type"],
  action: ["name"],
  context: ["session"],
};

/** The declared attributes. A slot is the attribute's place in its scope's array of values. */
export type Vocabulary = Record<Scope, ReadonlyMap<string, Attribute & { slot: number }>>;

export function vocabularyOf(attributes: Iterable<Attribute>): Vocabulary {
  const scoped = () => new Map<string, Attribute & { slot: number }>();
  const vocabulary = { user: scoped(), object: scoped(), action: scoped(), context: scoped() };
  for (const attribute of attributes) {
    const scope = vocabulary[attribute.scope];
    scope.set(attribute.name, { ...attribute, slot: scope.size });
  }
  return vocabulary;
}

export function callerMaySet(attribute: Attribute): boolean {
  return attribute.scope === "user" ? attribute.dynamic : !attribute.storeOnly;
}

/** The value in its canonical form, or undefined when it is not of this type. */
export function canonicalValue(type: AttributeType, value: unknown): AttributeValue | undefined {
  switch (type) {
    case "string":
      return typeof value === "string" ? nfc(value) : undefined;
    case "boolean":
      return typeof value === "boolean" ? value : undefined;
    // Adding zero turns -0 into 0.
    case "integer":
      return Number.isSafeInteger(value) ? (value as number) + 0 : undefined;
    case "number":
      return Number.isFinite(value) ? (value as number) + 0 : undefined;
    case "list":
      return Array.isArray(value) && value.every((item) => typeof item === "string") ? value.map(nfc) : undefined;
    case "timestamp":
      return typeof value === "string" && parseInstant(value) !== undefined ? withSeconds(value) : undefined;
    case "ip":
      return typeof value === "string" ? canonicalIp(value) : undefined;
  }
}

/** Like canonicalValue, and also undefined for a value outside the attribute's closed list. */
export function acceptValue(attribute: Attribute, value: unknown): AttributeValue | undefined {
  const canonical = canonicalValue(attribute.type, value);
  if (canonical === undefined || attribute.values === undefined) return canonical;
  return unlistedPart(attribute, canonical) === undefined ? canonical : undefined;
}

const allowedSets = new WeakMap<Attribute, Set<unknown>>();

/** Two spellings of an instant are the same value. */
const comparable = (type: AttributeType, value: unknown) =>
  type === "timestamp" ? parseInstant(String(value)) : value;

/** Kept, since a long list may be checked against a long list. Attributes are never changed in place. */
function allowedValues(attribute: Attribute): Set<unknown> {
  const known = allowedSets.get(attribute);
  if (known) return known;
  const allowed = new Set(attribute.values?.map((value) => comparable(attribute.type, value)));
  allowedSets.set(attribute, allowed);
  return allowed;
}

function unlistedPart(attribute: Attribute, value: AttributeValue) {
  const allowed = allowedValues(attribute);
  if (Array.isArray(value)) return value.find((item) => !allowed.has(item));
  return allowed.has(comparable(attribute.type, value)) ? undefined : value;
}

export const TYPE_IN_WORDS: Record<AttributeType, string> = {
  string: "text",
  integer: "a whole number",
  number: "a number",
  boolean: "true or false",
  list: "a list of texts",
  timestamp: "an RFC 3339 instant, such as 2026-03-02T15:00:00Z",
  ip: "an IPv4 or IPv6 address",
};

export function describeSent(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (Array.isArray(value)) return "a list";
  return typeof value === "object" && value !== null ? "a mapping" : String(value);
}

/** Why acceptValue refused this value. */
export function explainRefusedValue(attribute: Attribute, value: unknown): string {
  const name = `${attribute.scope}.${attribute.name}`;
  const canonical = canonicalValue(attribute.type, value);
  if (canonical !== undefined) {
    const allowed = joinFew((attribute.values ?? []).map(describeSent), 8, "or");
    return `${name} allows only ${allowed}, not ${describeSent(unlistedPart(attribute, canonical))}.`;
  }
  const found =
    attribute.type === "list" && Array.isArray(value)
      ? `a list with ${describeSent(value.find((item) => typeof item !== "string"))} in it`
      : describeSent(value);
  return `${name} must be ${TYPE_IN_WORDS[attribute.type]}, not ${found}.`;
}
