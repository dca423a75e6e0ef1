import { callerMaySet, type Attribute, type AttributeType, type Scope } from "@/lib/rules/attributes";

export const SCOPE_LABELS: Record<Scope, string> = {
  user: "The user",
  object: "The object",
  action: "The action",
  context: "The request's context",
};

export const TYPE_LABELS: Record<AttributeType, string> = {
  string: "Text",
  integer: "Whole number",
  number: "Number",
  boolean: "True or false",
  list: "List of texts",
  timestamp: "Date and time",
  ip: "IP address",
};

export function sourceInWords(attribute: Attribute): string {
  if (!callerMaySet(attribute)) return "The store only";
  return attribute.scope === "user" || attribute.scope === "object" ? "The caller, else the store" : "The caller";
}
