// Which of the directory's attributes fill which of the policy's.
import { define, isRecord, own, type JsonObject } from "../base/json";
import { quote } from "../base/text/phrases";
import { isStorable } from "../base/text/unicode";
import type { AttributeValues, PolicyView } from "../policy/model";
import { acceptValue, explainRefusedValue, type Attribute } from "../rules/attributes";
import { badRequest } from "./errors";
import { foldCase, partOf, valuesAt } from "./match";
import { booleanOf, isPassedOver } from "./read-resource";
import { ENTERPRISE_SCHEMA, isExtension, MANAGER, userResourceWith } from "./schemas";
import { findPath, parsePath, type Path } from "./syntax";

/** By the name of a user attribute: the SCIM path that fills it, or null for none. Others have their default. */
export type Mapping = Record<string, string | null>;

const ENTERPRISE_NAMES = ["department", "division", "organization", "costCenter", "employeeNumber", "manager"];

export const DEFAULT_SOURCES: Record<string, string> = {
  title: "title",
  userType: "userType",
  email: "emails",
  ...Object.fromEntries(ENTERPRISE_NAMES.map((name) => [name, `${ENTERPRISE_SCHEMA}:${name}`])),
};

export function sourceOf(mapping: Mapping, attribute: string): string | undefined {
  const chosen = own(mapping, attribute);
  return chosen === undefined ? own(DEFAULT_SOURCES, attribute) : (chosen ?? undefined);
}

/** A renamed attribute is still filled from where it was. A deleted one's source is kept, since it may come back. */
export function mappingAfter(mapping: Mapping, renamed: Map<string, string>, followsDefaults: boolean): Mapping {
  const gone = new Set([...renamed].flat());
  const followed: Mapping = Object.fromEntries(Object.entries(mapping).filter(([name]) => !gone.has(name)));
  for (const [from, to] of renamed) {
    const chosen = own(mapping, from);
    const source = chosen === undefined && followsDefaults ? own(DEFAULT_SOURCES, from) : chosen;
    if (source !== undefined) define(followed, to, source);
  }
  return withoutDefaults(followed);
}

export function withoutDefaults(mapping: Mapping): Mapping {
  const differing = Object.entries(mapping).filter(([name, source]) => source !== (own(DEFAULT_SOURCES, name) ?? null));
  return Object.fromEntries(differing);
}

/** The company's own extension that a path is in, if any. The attribute's name follows the last colon. */
function extensionOf(source: string): string[] {
  const [plain = ""] = source.trim().split("[");
  return isExtension(plain) && !findPath(userResourceWith(), plain) ? [plain.slice(0, plain.lastIndexOf(":"))] : [];
}

export const extensionsIn = (mapping: Mapping) => Object.values(mapping).flatMap((source) => extensionOf(source ?? ""));

/** Throws if the path cannot fill an attribute. */
export function parseSource(source: string): Path {
  const path = parsePath(userResourceWith(extensionOf(source)), source);
  const [first] = path;
  const last = path.at(-1)?.definition;
  if (!first || !last || isPassedOver(first.definition))
    throw badRequest("invalidPath", `${quote(source)} is nothing that the directory sends and this server keeps.`);
  if (last.type === "complex" && !last.subAttributes?.some(({ name }) => name === "value"))
    throw badRequest("invalidPath", `${quote(source)} has several parts. Name one of them.`);
  return path;
}

export interface MappedAttribute {
  attribute: Attribute;
  source: string;
  path: Path;
  /** Its value is another user, whose policy id is what is stored. */
  isManager: boolean;
}

/** The directory says who someone is, so it fills no attribute that callers may send. */
export const mayBeFilled = ({ scope, dynamic }: Attribute) => scope === "user" && !dynamic;

export function mappedAttributes(policy: PolicyView, mapping: Mapping): MappedAttribute[] {
  return [...policy.attribute.values()].filter(mayBeFilled).flatMap((attribute) => {
    const source = sourceOf(mapping, attribute.name);
    if (source === undefined) return [];
    const path = parseSource(source);
    const [, second, third] = path.map(({ definition }) => definition);
    return { attribute, source, path, isManager: second === MANAGER && (!third || third.name === "value") };
  });
}

function preferredOf(items: unknown[]): unknown[] {
  const isWork = (item: unknown) => foldCase(String(partOf(item, "type"))) === "work";
  const preferred = items.find((item) => partOf(item, "primary") === true) ?? items.find(isWork);
  return preferred === undefined ? [] : [preferred];
}

/** What a resource says for one attribute. A bare list, such as `emails`, means its primary value, else the one for work. */
export function sentFor({ path }: Pick<MappedAttribute, "path">, resource: JsonObject): unknown[] {
  const last = path.at(-1);
  const found = valuesAt(resource, path);
  const chosen = last?.definition.multiValued && !last.filter ? preferredOf(found) : found;
  const plain = chosen.map((value) => (isRecord(value) ? partOf(value, "value") : value));
  return plain.filter((value) => value !== undefined && value !== null && value !== "");
}

/** SCIM's attributes are nearly all text, whatever the policy declares. */
function converted({ type }: Attribute, values: unknown[]): unknown {
  const texts = values.map((value) => (typeof value === "object" ? value : String(value)));
  const [text] = texts;
  if (type === "list" || texts.length > 1) return texts;
  if (type === "boolean") return booleanOf(text) ?? text;
  const isNumeric = (type === "integer" || type === "number") && /^-?\d+(\.\d+)?$/.test(String(text));
  return isNumeric ? Number(text) : text;
}

/** Gives the policy id of the user whom the directory means. */
export type FindManager = (reference: string) => string | undefined;

function valueFor(mapped: MappedAttribute, resource: JsonObject, findManager: FindManager) {
  const { attribute, isManager } = mapped;
  const sent = sentFor(mapped, resource);
  if (sent.length === 0) return {};
  const values = isManager ? sent.flatMap((reference) => findManager(String(reference)) ?? []) : sent;
  if (values.length === 0) return { misfit: `The manager ${quote(String(sent[0]))} is no user here.` };
  if (!values.every((value) => isStorable(String(value)))) return { misfit: "Its text cannot be stored." };
  const candidate = converted(attribute, values);
  const value = acceptValue(attribute, candidate);
  return value === undefined ? { misfit: explainRefusedValue(attribute, candidate) } : { value };
}

export interface Filled {
  attributes: AttributeValues;
  /** In words, each value that did not fit its declaration. */
  misfits: string[];
}

/** Sets or clears each of the mapped attributes, and leaves the others. */
export function fillAttributes(
  stored: AttributeValues,
  mapped: readonly MappedAttribute[],
  resource: JsonObject,
  findManager: FindManager,
): Filled {
  const filled: Filled = { attributes: { ...stored }, misfits: [] };
  for (const one of mapped) {
    const { name } = one.attribute;
    const { value, misfit } = valueFor(one, resource, findManager);
    if (value === undefined) delete filled.attributes[name];
    else define(filled.attributes, name, value);
    if (misfit) filled.misfits.push(`${misfit} So ${name} is not set.`);
  }
  return filled;
}

/** The managers whom some resources name. */
export function managersNamedIn(mapped: readonly MappedAttribute[], resources: JsonObject[]): string[] {
  const ofManagers = mapped.filter(({ isManager }) => isManager);
  return resources.flatMap((resource) => ofManagers.flatMap((one) => sentFor(one, resource).map(String)));
}
