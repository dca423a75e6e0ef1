import { ALL_OPERATIONS } from "../policy/model";
import type { ReadOptions } from "./options";
import { atCell, refusal, Report } from "./report";
import { readDelimited } from "./table/delimited";
import { foldHeader, HEADERS } from "./table/headers";

export interface Pair {
  user: string;
  type: string;
  operation: string;
}

const FIELDS = ["user", "type", "operation"] as const;

/** Who may do what, a row each: a user, an object type, and an operation, which is "access" unless given. */
export function readPairs(bytes: Uint8Array, options: ReadOptions = {}, report = new Report()): Pair[] {
  const { rows } = readDelimited(bytes, options, report, true);
  const indexesIn = (cells: string[]) =>
    FIELDS.map((field) => cells.findIndex((cell) => HEADERS[field].includes(foldHeader(cell))));
  const header = rows.slice(0, 10).findIndex(({ cells }) => !indexesIn(cells).slice(0, 2).includes(-1));
  const indexes = header < 0 ? [0, 1, 2] : indexesIn(rows[header]!.cells);
  const pairs = new Map<string, Pair>();
  for (const { number, cells } of rows.slice(header + 1)) {
    const [user = "", type = "", operation] = indexes.map((index) => cells[index]);
    if (!user || !type) report.fail(atCell(number, indexes[user ? 1 : 0]!), "A row needs a user and an object type.");
    if (operation === ALL_OPERATIONS) report.fail(atCell(number, indexes[2]!), '"*" cannot name an operation.');
    if (header < 0 && cells.length > 3) report.fail(atCell(number, 3), "A row has three columns at most.");
    const pair = { user, type, operation: operation || "access" };
    pairs.set(`${user}\0${type}\0${pair.operation}`, pair);
  }
  report.throwIfAny();
  if (pairs.size === 0) throw refusal("invalid", "There are no rows in this file.");
  return [...pairs.values()];
}
