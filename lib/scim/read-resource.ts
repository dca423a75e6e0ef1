// Checks what a provider sent, and gives its attributes their proper names and types.
import { define, isRecord, sameData, withinDepth, type Json, type JsonObject } from "../base/json";
import { formatNumber, quote } from "../base/text/phrases";
import { isStorable, UNSTORABLE } from "../base/text/unicode";
import { describeSent } from "../rules/attributes";
import { badRequest } from "./errors";
import { keyIn } from "./match";
import { findPart, isExtension, MANAGER, type Definition } from "./schemas";
import { findPath } from "./syntax";

const MOST_NESTING = 8;
/** Some directories keep these as numbers. */
const MAY_BE_NUMBERS = ["employeeNumber", "costCenter"];

function wrongType(place: string, expected: string, value: unknown) {
  return badRequest("invalidValue", `${place} must be ${expected}, not ${describeSent(value)}.`);
}

/** Entra ID sends "True" and "False". */
export function booleanOf(value: unknown): boolean | undefined {
  const word = typeof value === "string" || typeof value === "boolean" ? String(value).toLowerCase() : "";
  return word === "true" || word === "false" ? word === "true" : undefined;
}

function readUnknown(value: unknown, place: string): Json {
  if (sameData(withinDepth(value, MOST_NESTING), value)) return value as Json;
  throw badRequest("invalidValue", `${place} is nested too deeply.`);
}

const placeOfPart = (place: string, name: string) => `${place}${isExtension(place) ? ":" : "."}${name}`;

function readComplex(definition: Definition, value: unknown, place: string): JsonObject | undefined {
  // Entra ID sends a manager's id alone, or in a list of one.
  if (definition === MANAGER && Array.isArray(value) && value.length <= 1)
    return readComplex(definition, value[0] ?? "", place);
  const takesBareValue = definition.subAttributes?.some(({ name }) => name === "value");
  if (typeof value === "string" && takesBareValue)
    return value === "" ? undefined : readComplex(definition, { value }, place);
  if (!isRecord(value)) throw wrongType(place, "an object", value);

  const read: JsonObject = {};
  for (const [key, sent] of Object.entries(value)) {
    const part = findPart(definition, key) ?? { name: key, type: "any", description: "" };
    const partValue = readValue(part, sent, placeOfPart(place, part.name));
    if (partValue !== undefined) define(read, part.name, partValue);
  }
  return read;
}

/** One value, also of an attribute that has several. Undefined stands for null. */
export function readOneValue(definition: Definition, value: unknown, place: string): Json | undefined {
  if (value === null || value === undefined) return undefined;
  if (definition.type === "any") return readUnknown(value, place);
  if (definition.type === "complex") return readComplex(definition, value, place);
  if (definition.type === "boolean") {
    const flag = booleanOf(value);
    if (flag === undefined) throw wrongType(place, "true or false", value);
    return flag;
  }
  if (typeof value === "number" && MAY_BE_NUMBERS.includes(definition.name)) return value;
  if (typeof value !== "string") throw wrongType(place, "text", value);
  if (!isStorable(value)) throw badRequest("invalidValue", `${place}: ${UNSTORABLE}`);
  return value;
}

export function readValue(definition: Definition, value: unknown, place: string): Json | undefined {
  if (!definition.multiValued || value === null) return readOneValue(definition, value, place);
  if (!Array.isArray(value)) throw wrongType(place, "a list", value);
  return value.flatMap((item, index) => readOneValue(definition, item, `${place}[${index}]`) ?? []);
}

/** A password is never read, and the rest of these are the server's to give. */
export const isPassedOver = ({ mutability }: Definition) => mutability === "readOnly" || mutability === "writeOnly";

function merge(into: JsonObject, name: string, value: Json, place: string): void {
  const key = keyIn(into, name);
  const earlier = key === undefined ? undefined : into[key];
  if (earlier === undefined) return void define(into, name, value);
  if (isRecord(earlier) && isRecord(value))
    for (const [part, partValue] of Object.entries(value)) merge(earlier, part, partValue, place);
  else if (!sameData(earlier, value)) throw badRequest("invalidSyntax", `${quote(place)} is given twice.`);
}

export function requireRecord(body: unknown): Record<string, unknown> {
  if (!isRecord(body)) throw badRequest("invalidSyntax", "The body must be a JSON object.");
  return body;
}

const MOST_ATTRIBUTES = 500;

/** The body of a POST or a PUT. Attributes that no schema here has are kept as they are. */
export function readResource(resource: Definition, body: unknown): JsonObject {
  const entries = Object.entries(requireRecord(body));
  if (entries.length > MOST_ATTRIBUTES)
    throw badRequest("invalidSyntax", `The body may have ${formatNumber(MOST_ATTRIBUTES)} attributes at most.`);
  const read: JsonObject = {};
  for (const [key, sent] of entries) {
    const chain = findPath(resource, key)?.map(({ definition }) => definition);
    const [first, ...inner] = chain ?? [{ name: key, type: "any", description: "" }];
    if (!first) throw badRequest("invalidSyntax", `Send the attributes of ${quote(key)} at the top of the body.`);
    if (isPassedOver(first)) continue;
    let value = readValue(inner.at(-1) ?? first, sent, key);
    if (value === undefined) continue;
    // A dotted key stands for objects inside each other.
    const outer = [first, ...inner].slice(0, -1);
    if (outer.some(({ multiValued }) => multiValued))
      throw badRequest("invalidSyntax", `${quote(key)} does not say which of the values it means.`);
    for (const { name } of inner.toReversed()) value = { [name]: value };
    merge(read, first.name, value, key);
  }
  return read;
}

/** A required name, or an id that the directory gave. */
export function textIn(resource: JsonObject, name: string, longest: number): string | undefined {
  const value = resource[name];
  if (typeof value !== "string" || value.trim() === "") return undefined;
  if (value.length > longest) throw badRequest("invalidValue", `${name} may have ${longest} characters at most.`);
  return value;
}

export function requireText(resource: JsonObject, name: string, longest: number): string {
  const value = textIn(resource, name, longest);
  if (value === undefined) throw badRequest("invalidValue", `${name} is required, and cannot be empty.`);
  return value;
}
