import { compareText } from "./text/unicode";

export type Json = string | number | boolean | null | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json };

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export const isEmptyRecord = (value: unknown) => isRecord(value) && Object.keys(value).length === 0;

/** Reads a key that someone else chose: `constructor` must not come from the prototype. */
export function own<T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return record !== undefined && Object.hasOwn(record, key) ? record[key] : undefined;
}

/** Writes such a key: plain assignment would lose one named `__proto__`. */
export function define<T>(record: Record<string, T>, key: string, value: T): T {
  if (key === "__proto__") Object.defineProperty(record, key, { value, enumerable: true, writable: true });
  else record[key] = value;
  return value;
}

export function sortedRecord<T>(entries: Iterable<readonly [string, T]>): Record<string, T> {
  return Object.fromEntries([...entries].sort(([left], [right]) => compareText(left, right)));
}

/** The same text for the same data, in whatever order its keys were set. */
export function orderlyJson(data: unknown): string {
  if (Array.isArray(data)) return `[${data.map(orderlyJson).join()}]`;
  if (!isRecord(data)) return JSON.stringify(data ?? null);
  const keys = Object.keys(data).filter((key) => data[key] !== undefined);
  return `{${keys
    .sort()
    .map((key) => `${JSON.stringify(key)}:${orderlyJson(data[key])}`)
    .join()}}`;
}

/** Deep equality of plain data, in which key order is ignored and undefined equals absent. */
export function sameData(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (Array.isArray(left) && Array.isArray(right)) {
    return left.length === right.length && left.every((item, at) => sameData(item, right[at]));
  }
  if (!isRecord(left) || !isRecord(right)) return false;
  return (
    Object.keys(left).every((key) => sameData(left[key], own(right, key))) &&
    Object.keys(right).every((key) => right[key] === undefined || Object.hasOwn(left, key))
  );
}

/** A copy in which every list or mapping below this depth is empty. Going through it can overflow no stack. */
export function withinDepth(data: unknown, depth: number): unknown {
  if (Array.isArray(data)) return depth === 0 ? [] : data.map((item) => withinDepth(item, depth - 1));
  if (!isRecord(data)) return data;
  const entries = depth === 0 ? [] : Object.entries(data);
  return Object.fromEntries(entries.map(([key, value]) => [key, withinDepth(value, depth - 1)]));
}
