import { quote } from "../../base/text/phrases";
import type { TableKind } from "../kinds";
import type { ReadOptions } from "../options";
import { atCell, refusal, type Report } from "../report";
import { foldHeader, HEADERS, TOP_ROWS, type Field } from "./headers";
import { fieldsOf, SHAPES } from "./layout";
import type { Row } from "./sheet";

/** For each field that a header names, its column. */
export function matchHeaders(headers: string[], fields: Field[]): Map<Field, number> {
  const folded = headers.map(foldHeader);
  const found = new Map<Field, number>();
  for (const field of fields) {
    const index = HEADERS[field].map((name) => folded.indexOf(name)).find((at) => at >= 0);
    if (index === undefined) continue;
    found.set(field, index);
    folded[index] = "";
  }
  return found;
}

export interface Start {
  header?: Row;
  /** The index of the first row of data. */
  first: number;
}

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
  const widths = top.map(({ cells }) => cells.length);
  const widest = Math.max(...widths);
  const matches = top.map(({ cells }) => matchHeaders(cells.length > 1 || widest === 1 ? cells : [], fieldsOf(kind)));
  // A matrix is full of names, any of which may be "role" or "user".
  if (kind === "matrix") return at(widths.findIndex((width) => width > 1 && width * 2 > widest));
  const scores = matches.map((found) => (SHAPES[kind].required.every((field) => found.has(field)) ? found.size : 0));
  if (Math.max(...scores) > 0) return at(scores.indexOf(Math.max(...scores)));
  return kind === "pairs" ? startOfPairs(top, report) : at(widths.indexOf(widest));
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
  if (HEADERS.user.includes(foldHeader(cells[0]!))) {
    report.ask(atCell(number, 0), {
      option: "headerRow",
      text: `${quote(cells.join(", "))} may be a header or a pair.`,
      choices: { [number]: "It is a header", 0: "It is a pair" },
    });
  }
  return { first };
}
