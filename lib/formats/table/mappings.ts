import { isUtf8 } from "node:buffer";
import { sameData } from "../../base/json";
import { findAttribute, type Policy } from "../../policy/model";
import { isPolicyError } from "../../policy/problems";
import { encodingOf } from "../../policy/syntax/decode";
import type { TableKind } from "../kinds";
import type { ReadOptions } from "../options";
import { Report } from "../report";
import { TOP_ROWS } from "./headers";
import { fieldsOf, IGNORE, type Layout } from "./layout";
import { readSheet } from "./open-table";
import { isWorkbook } from "./signature";

/** The choices that were confirmed for a table, for the next one with the very same header. */
export interface Mapping {
  kind: TableKind;
  headers: string[];
  options: ReadOptions;
}

export interface StoredMapping extends Mapping {
  confirmedBy: string;
  confirmedAt: string;
}

/** Undefined for a table without a header, which could not be known again. */
export function mappingOf(kind: TableKind, layout: Layout | undefined, options: ReadOptions): Mapping | undefined {
  if (!layout || layout.headerRow === 0) return undefined;
  const chosen = Object.entries(options).filter(
    ([option, value]) => option !== "at" && value !== undefined && !sameData(value, {}),
  );
  return { kind, headers: layout.headers, options: Object.fromEntries(chosen) };
}

const START_BYTES = 1 << 17;
const LINE_FEED = 0x0a;

/** Enough of a text for its header. */
function startOf(bytes: Uint8Array): Uint8Array {
  if (isWorkbook(bytes) || bytes.length <= START_BYTES) return bytes;
  const end = bytes.lastIndexOf(LINE_FEED, START_BYTES);
  const cut = end > 0 ? end + 1 : START_BYTES;
  return bytes.subarray(0, encodingOf(bytes) === "utf-8" ? cut : cut + (cut % 2));
}

/** The first of these mappings whose header the file has, fitted to this file. */
export async function findMapping<Known extends Mapping>(
  bytes: Uint8Array,
  mappings: Known[],
): Promise<Known | undefined> {
  const start = startOf(bytes);
  const isUnicode = mappings.length > 0 && (encodingOf(bytes) !== "utf-8" || isUtf8(bytes));
  const tops = new Map<string, Awaited<ReturnType<typeof topRows>>>();
  for (const mapping of mappings) {
    const { kind, headers, options } = mapping;
    // This month's file may have been saved in another way.
    const encoding = isUnicode ? undefined : options.encoding;
    const opening = { encoding, delimiter: options.delimiter, sheet: options.sheet };
    const key = JSON.stringify([opening, kind === "matrix"]);
    const top = tops.get(key) ?? (await topRows(start, kind, opening));
    tops.set(key, top);
    const header = top.find(({ cells }) => sameData(cells, headers));
    if (header) return { ...mapping, options: { ...options, encoding, headerRow: options.headerRow && header.number } };
  }
  return undefined;
}

async function topRows(bytes: Uint8Array, kind: TableKind, options: ReadOptions) {
  try {
    return (await readSheet(bytes, kind, options, new Report())).rows.slice(0, 2 * TOP_ROWS);
  } catch (error) {
    if (isPolicyError(error)) return [];
    throw error;
  }
}

/**
 * Without the attributes that have been renamed or deleted since. The mapping would make them anew,
 * and leave the renamed ones, which rules read, with last month's values.
 */
export function withoutLostAttributes({ kind, options }: Mapping, policy: Policy): ReadOptions {
  if (kind !== "users" && kind !== "objects") return options;
  const fields: string[] = [...fieldsOf(kind), IGNORE, ""];
  const stands = (target: string) =>
    fields.includes(target) || findAttribute(policy, kind === "users" ? "user" : "object", target);
  const columns = Object.entries(options.columns ?? {}).filter(([, target]) => stands(target));
  // A stored attribute has its own type.
  return { ...options, columns: columns.length > 0 ? Object.fromEntries(columns) : undefined, types: undefined };
}
