// Finds a deactivation in a request without relying on anything else in it, since that may be refused.
import { isRecord } from "../base/json";
import { partOf } from "./match";
import { booleanOf } from "./read-resource";
import { sameName, USER_SCHEMA } from "./schemas";

const namesActive = (path: string) => sameName(path.trim(), "active") || sameName(path.trim(), `${USER_SCHEMA}:active`);

function statedIn(attributes: unknown): unknown[] {
  if (!isRecord(attributes)) return [];
  const nested = partOf(attributes, USER_SCHEMA);
  const entries = [...Object.entries(attributes), ...(isRecord(nested) ? Object.entries(nested) : [])];
  return entries.flatMap(([key, value]) => (namesActive(key) ? [value] : []));
}

function statedByOperation(operation: unknown): unknown[] {
  const op = partOf(operation, "op");
  if (typeof op !== "string" || !(sameName(op, "add") || sameName(op, "replace"))) return [];
  const path = partOf(operation, "path") ?? "";
  const value = partOf(operation, "value");
  if (typeof path !== "string") return [];
  if (path === "" || sameName(path, USER_SCHEMA)) return statedIn(value);
  return namesActive(path) ? [value] : [];
}

/** Each value that the body of a PUT or a PATCH gives to `active`, in order. */
export function activeValuesIn(body: unknown, isPatch: boolean): boolean[] {
  const stated = isPatch ? [partOf(body, "Operations")].flat(1).flatMap(statedByOperation) : statedIn(body);
  // Early versions of Entra ID wrapped every value in a list of objects.
  return stated.flat(1).flatMap((value) => booleanOf(partOf(value, "value") ?? value) ?? []);
}
