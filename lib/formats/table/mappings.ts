import { isUtf8 } from "node:buffer";
import { own, sameData } from "../../base/json";
import { emptyPolicy, type Policy } from "../../policy/model";
import { isPolicyError } from "../../policy/problems";
import { existsAt } from "../../policy/renames/make-rename";
import type { Address } from "../../policy/renames/rename";
import { encodingOf } from "../../policy/syntax/decode";
import type { FormerNames } from "../former-names";
import type { TableKind } from "../kinds";
import type { ReadOptions } from "../options";
import { Report } from "../report";
import { TOP_ROWS } from "./headers";
import { fieldsOf, IGNORE, type Grounds, type Layout } from "./layout";
import { openTable, readSheet } from "./open-table";
import { isWorkbook } from "./signature";

/** The choices that were confirmed for a table, for the next one with the very same header. */
export interface Mapping {
  kind: TableKind;
  headers: string[];
  options: ReadOptions;
  grounds?: Grounds;
  /** The attribute that each column became, by its number. */
  attributes?: Record<string, string>;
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
  const attributes = layout.columns.flatMap(({ index, attribute, field }) =>
    attribute && !field ? [[index + 1, attribute]] : [],
  );
  const { headers, grounds } = layout;
  return { kind, headers, options: Object.fromEntries(chosen), grounds, attributes: Object.fromEntries(attributes) };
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
  base = emptyPolicy(),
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
    if (!header) continue;
    const fitted = { ...mapping, options: { ...options, encoding, headerRow: options.headerRow && header.number } };
    return { ...fitted, options: await withoutOutdatedAnswers(fitted, bytes, base) };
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

/** Drops each answer about which this file shows something new: a legend for a mark, or a value in a column left out. */
async function withoutOutdatedAnswers({ kind, options, grounds }: Mapping, bytes: Uint8Array, base: Policy) {
  if (kind === "users" || kind === "objects" || !(options.marks ?? options.columns)) return options;
  const report = new Report();
  await openTable(bytes, kind, options, report)
    .then((table) => table.into(base))
    .catch((error) => (isPolicyError(error) ? undefined : Promise.reject(error)));
  function stillHolding(option: keyof Grounds) {
    const holds = (key: string) =>
      own(report.layout?.grounds[option], key)?.every((shown) => own(grounds?.[option], key)?.includes(shown)) ?? true;
    return options[option] && Object.fromEntries(Object.entries(options[option]).filter(([key]) => holds(key)));
  }
  return { ...options, marks: stillHolding("marks"), columns: stillHolding("columns") };
}

/**
 * Columns follow their attributes' renames, and let go of deleted ones. Otherwise the list would make them anew,
 * and leave the renamed ones, which rules read, with last month's values.
 */
export function followingAttributes({ kind, options, attributes = {} }: Mapping, names: FormerNames): ReadOptions {
  if (kind !== "users" && kind !== "objects") return options;
  const fields: string[] = [...fieldsOf(kind), IGNORE, ""];
  const addressOf = (name: string): Address => ({
    kind: "attribute",
    key: [kind === "users" ? "user" : "object", name],
  });
  const standing = Object.entries(options.columns ?? {}).filter(
    ([, target]) => fields.includes(target) || existsAt(names.policy, addressOf(target)),
  );
  const renamed = Object.entries(attributes).flatMap(([number, name]) => {
    const present = names.presentName(addressOf(name));
    return present === undefined ? [] : [[number, present]];
  });
  const columns = [...standing, ...renamed];
  // A stored attribute has its own type.
  return { ...options, columns: columns.length > 0 ? Object.fromEntries(columns) : undefined, types: undefined };
}
