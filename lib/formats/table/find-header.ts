import { quote } from "../../base/text/phrases";
import type { TableKind } from "../kinds";
import type { ReadOptions } from "../options";
import { atCell, refusal, type Report } from "../report";
import { EMAILS, fold, HEADERS, isKnownHeader, TOP_ROWS, words } from "./headers";
import { recogniseExport } from "./known-exports";
import { SHAPES } from "./layout";
import { matchHeaders } from "./match-headers";
import type { Row } from "./sheet";
import { statusFieldOf } from "./status-words";

export interface Start {
  header?: Row;
  /** The index of the first row of data. */
  first: number;
}

/** Headers that are also the names of roles, jobs and things. */
const ALSO_VALUES = words(
  "user users member subject employee object resource module page login benutzer 사용자 ユーザー",
);

const isAddress = (cell: string) => /\w@[\w-]+\.\w/.test(cell);
const isNumberOrDate = (cell: string) => /^\d[\d\s./:-]*$/.test(cell);
const filledIn = ({ cells }: Row) => cells.filter(Boolean).length;

/** Where a table starts, below any title. */
export function findHeader(kind: TableKind, rows: Row[], { headerRow }: ReadOptions, report: Report): Start {
  const at = (index: number) => ({ header: rows[index], first: index + 1 });
  if (headerRow === 0) return { first: 0 };
  if (headerRow !== undefined) {
    const index = rows.findIndex(({ number }) => number === headerRow);
    if (index < 0) throw refusal("invalid", `Row ${headerRow} is empty, so it cannot be the header.`);
    return at(index);
  }
  const top = rows.slice(0, TOP_ROWS);
  // A matrix is full of names, any of which may be "role" or "user".
  if (kind === "matrix") return at(firstWideRow(top));
  const known = top.findIndex(({ cells }) => cells.length > 1 && recogniseExport(cells, kind));
  if (known >= 0) return at(known);
  const scores = top.map((row, index) => scoreAsHeader(kind, row, top.slice(0, index), top));
  if (Math.max(...scores) > 0) return at(scores.indexOf(Math.max(...scores)));
  const widths = top.map(({ cells }) => cells.length);
  if (kind === "pairs") return startOfPairs(top, report);
  const widest = widths.indexOf(Math.max(...widths));
  return top[widest]!.cells.some(isAddress) ? { first: widest } : at(widest);
}

export function firstWideRow(top: Row[]): number {
  const widest = Math.max(...top.map(({ cells }) => cells.length));
  return top.findIndex(({ cells }) => cells.length > 1 && cells.length * 2 > widest);
}

/** How many fields a row names. It is 0 if one that is required is missing, or if the row is more likely data. */
function scoreAsHeader(kind: TableKind, row: Row, above: Row[], top: Row[]): number {
  const { cells } = row;
  if (cells.some(isAddress) || (cells.length === 1 && top.some((other) => other.cells.length > 1))) return 0;
  const found = matchHeaders(cells, kind);
  if (!SHAPES[kind].required.every((field) => found.has(field))) return 0;

  const previous = above.at(-1);
  const continuesTable = previous?.number === row.number - 1 && filledIn(previous) * 3 > filledIn(row) * 2;
  if (!continuesTable) return found.size;
  const named = [...found.values()].map((index) => fold(cells[index]!));
  const isDoubtful = named.length === 1 && (ALSO_VALUES.includes(named[0]!) || EMAILS.includes(named[0]!));
  return isDoubtful || cells.some(isNumberOrDate) ? 0 : found.size;
}

/** Pairs often come with no header at all. */
function startOfPairs(top: Row[], report: Report): Start {
  const areNumbers = ({ cells }: Row) => cells.slice(0, 2).filter((cell) => /^\d+$/.test(cell)).length;
  const isTitle = (row: Row, index: number) =>
    row.cells.length === 1 || row.cells[0]!.startsWith("#") || (row.cells.length > 3 && index < 3);
  let first = Math.max(
    0,
    top.findIndex((row, index) => !isTitle(row, index)),
  );
  // Words above nothing but numbers are a title or a header.
  const numbersFrom = top.findIndex((row) => areNumbers(row) > 0);
  const below = top.slice(numbersFrom);
  if (numbersFrom > first && below.length > 2 * numbersFrom && below.every((row) => areNumbers(row) === 2))
    first = numbersFrom;
  const { cells, number } = top[first]!;
  const headers = cells.filter((cell) => isKnownHeader(cell) || statusFieldOf(cell));
  if (HEADERS.user.includes(fold(cells[0]!)) || (headers.length > 1 && matchHeaders(cells, "pairs").has("user"))) {
    report.ask(atCell(number, 0), {
      option: "headerRow",
      text: `${quote(cells.join(", "))} may be a header or a pair.`,
      choices: { [number]: "It is a header", 0: "It is a pair" },
    });
  }
  return { first };
}
