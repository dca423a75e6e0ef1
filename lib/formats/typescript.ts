import { attributesOf, listed } from "../analysis/access/catalog";
import type { Engine } from "../engine/engine";
import { settingsOf } from "../policy/model";
import { callerMaySet, SCOPES, type Attribute, type AttributeType, type Scope } from "../rules/attributes";

/** What a request may name, and may send. */
export interface RequestTerms {
  subjectTypes: readonly string[];
  objectTypes: { name: string; operations: readonly string[]; description?: string }[];
  attributes: Pick<Attribute, "scope" | "name" | "type" | "values" | "description">[];
}

export function requestTermsOf(engine: Engine): RequestTerms {
  const sendable = SCOPES.flatMap((scope) => attributesOf(engine, scope)).filter(callerMaySet);
  return {
    subjectTypes: settingsOf(engine.policy).subjectTypes,
    objectTypes: listed(engine, "objectType").map(({ name, operations, description }) => ({
      name,
      operations,
      description,
    })),
    attributes: sendable.map(({ scope, name, type, values, description }) => ({
      scope,
      name,
      type,
      values,
      description,
    })),
  };
}

const BASE_TYPES: Record<AttributeType, string> = {
  string: "string",
  integer: "number",
  number: "number",
  boolean: "boolean",
  list: "string",
  timestamp: "string",
  ip: "string",
};

/** JSON leaves two line breaks as they are. */
const literal = (value: unknown) =>
  JSON.stringify(value).replace(/[\u2028\u2029]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16)}`);

const unionOf = (values: readonly unknown[]) => values.map(literal).join(" | ") || "never";

function typeOf({ type, values }: RequestTerms["attributes"][number]): string {
  // An instant or an address has many spellings, and all of them are allowed.
  const item = values && type !== "timestamp" && type !== "ip" ? unionOf(values) : BASE_TYPES[type];
  return type === "list" ? `ReadonlyArray<${item}>` : item;
}

/** A description stays a comment, and gives the compiler no orders. */
const asComment = (text: string) =>
  `/** ${text.replace(/\s+/g, " ").replaceAll("*/", "* /").replaceAll("@", "\\@")} */`;

function member(name: string, type: string, description?: string, mark = ""): string[] {
  const key = /^[A-Za-z_]\w*$/.test(name) ? name : literal(name);
  return [...(description ? [asComment(description)] : []), `${key}${mark}: ${type};`];
}

const block = (members: string[]) => `{\n${members.map((line) => `  ${line}\n`).join("")}}`;

const SESSION = member("session", "string | null", "The id of a session. Null is none, and is denied.", "?");

function attributesType(terms: RequestTerms, scope: Scope): string {
  const declared = terms.attributes.filter((attribute) => attribute.scope === scope);
  const members = declared.flatMap((one) => member(one.name, `${typeOf(one)} | null`, one.description, "?"));
  if (scope === "context") members.push(...SESSION);
  return members.length > 0 ? block(members) : "Record<string, never>";
}

/** It imports nothing, so it serves both packages. */
export function printTypeScript(terms: RequestTerms): string {
  const operations = terms.objectTypes.flatMap((type) => member(type.name, unionOf(type.operations), type.description));
  return `// Printed by \`fa-rbac types\`. Print it again when the policy changes.

/** The operations of each object type. */
export type Operations = ${operations.length > 0 ? block(operations) : "Record<never, never>"};

export type ObjectType = keyof Operations;
export type Operation<Type extends ObjectType = ObjectType> = Operations[Type];

// The attributes that a request may send. Static user attributes and storeOnly ones come from the store alone.

export type UserAttributes = ${attributesType(terms, "user")};

export type ObjectAttributes = ${attributesType(terms, "object")};

export type ActionAttributes = ${attributesType(terms, "action")};

export type Context = ${attributesType(terms, "context")};

/** For createClient<Policy>() and compile<Policy>(). */
export type Policy = {
  subjectType: ${unionOf(terms.subjectTypes)};
  operations: Operations;
  attributes: { user: UserAttributes; object: ObjectAttributes; action: ActionAttributes; context: Context };
};
`;
}
