import { encodingOf } from "../policy/syntax/decode";
import { IMPORT_KINDS, type ImportKind, type InputFile, type TableKind } from "./kinds";
import { outlineOf, type Key } from "./outline";
import { isWorkbook } from "./table/signature";

export type SupportedFormat = Exclude<ImportKind, TableKind>;
export type UnsupportedFormat = "aws" | "azure" | "ldif";
export type Format = SupportedFormat | UnsupportedFormat;

export const isSupported = (format: Format): format is SupportedFormat => format in IMPORT_KINDS;

/** The marks looked for are all ASCII, so the code page does not matter. */
export function startOf({ bytes }: InputFile): string {
  return isWorkbook(bytes) ? "" : new TextDecoder(encodingOf(bytes)).decode(bytes.subarray(0, 1 << 18));
}

const NO_CONTENT = /^\s*(#|\/\/|$)|^(---|%YAML)(\s|$)/;

const OPENINGS: [Format, RegExp][] = [
  ["casbin", /^\s*\[(request_definition|policy_definition|role_definition|policy_effect|matchers)\]\s*(\n|$)/],
  ["abac", /^\s*(userAttrib|resourceAttrib)\(/],
  // A line that starts with a blank continues the one before, which may have been a comment.
  ["ldif", /^( .*\n)*(version: *1 *\n( .*\n)*)?dn:.*\n( .*\n)*[\w;-]+:/i],
];

/** Our own and Keycloak's. Anything may stand below them, such as an attribute with the name of an Azure key. */
const FREE_SECTION =
  /^(attributes|objectTypes|users|objects|(static|dynamic|object)Roles|constraints|tests|groups|clients)$/;

const AWS_LISTING = /^((User|Group|Role)DetailList|AttachedPolicies|AssumeRolePolicyDocument)$/;
const AZURE_KEY = /^(assignableScopes|not(Data)?Actions|dataActions|roleDefinition(Id|Name))$/i;

function isAwsKey({ name, parent, value }: Key): boolean {
  if (name === "Statement") return parent === undefined || /Policy|Document/.test(parent.name);
  if (name === "Effect") return /^(Allow|Deny)\b/.test(value);
  if (name === "Type") return value.startsWith("AWS::IAM::");
  return AWS_LISTING.test(name) || (/^(Policy)?Arn$/.test(name) && /^arn:aws[\w-]*:iam:/.test(value));
}

function isAzureKey({ name, value }: Key): boolean {
  return AZURE_KEY.test(name) || (name === "type" && /^Microsoft\.Authorization\/role/i.test(value));
}

/** By the structure of a file's start, and never by words that it mentions. Undefined for a table, and in doubt. */
export function formatOf(start: string): Format | undefined {
  const lines = start.split(/[\r\n]+/).filter((line) => !NO_CONTENT.test(line));
  const opening = lines.slice(0, 50).join("\n");
  const [format] = OPENINGS.find(([, sign]) => sign.test(opening)) ?? [];
  return format ?? formatOfKeys(outlineOf(lines));
}

function formatOfKeys(keys: Key[]): Format | undefined {
  const top = keys.filter(({ parent }) => !parent);
  const second = keys.filter(({ parent }) => parent && !parent.parent);
  const has = (name: string, value = /^/) => top.some((key) => key.name === name && value.test(key.value));
  const hasUnder = (parent: string, name: string) =>
    second.some((key) => key.name === name && key.parent?.name === parent);

  if (has("format", /^\d/)) return "document";
  // Azure's resources have these keys too, with a date for the version.
  if (has("apiVersion", /^\D/) && ["kind", "items", "data"].some((name) => has(name))) return "kubernetes";
  const hasPartOfRealm = hasUnder("roles", "realm") || hasUnder("clients", "clientId") || hasUnder("users", "username");
  if (has("realm", /./) || hasPartOfRealm) return "keycloak";
  if (has("includedPermissions") || hasUnder("roles", "includedPermissions") || has("name", /^roles\//)) return "gcp";
  if (top.some(({ name }) => FREE_SECTION.test(name))) return undefined;
  if (keys.some(isAwsKey)) return "aws";
  return keys.some(isAzureKey) || (has("Name") && has("Actions")) ? "azure" : undefined;
}
