import type { AttributeType } from "./attributes";
import type { Type } from "./expression";

export const TYPE_OF_ATTRIBUTE: Record<AttributeType, Type> = {
  string: "string",
  integer: "int",
  number: "double",
  boolean: "bool",
  list: { list: "string" },
  timestamp: "timestamp",
  ip: "ip",
};

export const isNumeric = (type: Type) => type === "int" || type === "double";
export const isText = (type: Type) => type === "string" || type === "ip";
export const isList = (type: Type) => typeof type === "object" && "list" in type;
export const isMap = (type: Type) => typeof type === "object" && "key" in type;

/** What a loop or `in` ranges over: a list's items, or a map's keys. */
export function itemType(type: Type): Type | undefined {
  if (typeof type !== "object") return undefined;
  return "list" in type ? type.list : type.key;
}

/** The type that holds values of both, or undefined when they cannot be compared. */
export function commonType(left: Type, right: Type): Type | undefined {
  if (left === right || right === "any") return left;
  if (left === "any") return right;
  if (isNumeric(left) && isNumeric(right)) return "double";
  if (isText(left) && isText(right)) return "ip";
  if (isList(left) && isList(right)) {
    const list = commonType(left.list, right.list);
    return list && { list };
  }
  if (isMap(left) && isMap(right)) {
    const key = commonType(left.key, right.key);
    const value = commonType(left.value, right.value);
    return key && value && { key, value };
  }
  return undefined;
}

const SCALAR_NAMES = {
  bool: "a boolean",
  int: "an integer",
  double: "a number",
  string: "a string",
  ip: "an IP address",
  timestamp: "a timestamp",
  duration: "a duration",
  any: "a value",
};

export function typeName(type: Type): string {
  if (typeof type === "string") return SCALAR_NAMES[type];
  if (isMap(type)) return "a map";
  if (typeof type.list !== "string" || type.list === "any") return "a list";
  return `a list of ${SCALAR_NAMES[type.list].replace(/^an? /, "").replace(/s$/, "se")}s`;
}
