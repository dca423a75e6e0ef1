import { formatNumber } from "../../base/text/phrases";
import { nfc } from "../../base/text/unicode";
import type { Choice } from "../options";
import { refusal } from "../report";

export interface Row {
  /** As a spreadsheet counts it, from 1. */
  number: number;
  cells: string[];
  /** With the empty cells at its end. */
  width: number;
  /** It is the heading between two parts of a document's table. */
  isHeading?: boolean;
  isHidden?: boolean;
}

/** The rows of a file that have anything in them. */
export interface Sheet {
  rows: Row[];
  format: Choice<"delimiter"> | "workbook" | "markdown";
  /** A document's lines outside its tables. */
  remarks?: string[];
}

export interface NamedSheet extends Sheet {
  name: string;
}

const TABLE_LIMITS = { rows: 1_000_000, columns: 5_000, cells: 10_000_000 };

export function checkSize(rows: number, cells: number): void {
  if (rows <= TABLE_LIMITS.rows && cells <= TABLE_LIMITS.cells) return;
  const most = `${formatNumber(TABLE_LIMITS.rows)} rows and ${formatNumber(TABLE_LIMITS.cells)} cells`;
  throw refusal("too_large", `A table may have ${most} at most.`);
}

/** A no-break space stays only between digits. `="007"` is how programs make Excel keep a cell as text. */
function tidy(cell: string): string {
  const text = nfc(
    cell
      .replace(/^[\s\u200b]+/, "")
      .trimEnd()
      .replace(/(?<!\d)\u00a0|\u00a0(?!\d)/g, " "),
  );
  return text.startsWith('="') && /^="[^"]*"$/.test(text) ? text.slice(2, -1) : text.replace(/\r\n?/g, "\n");
}

/** Without stray spaces, empty rows, or empty cells at a row's end. */
export function rowsOf(records: string[][]): Row[] {
  return records.flatMap((record, index) => {
    const cells = record.map(tidy);
    while (cells.at(-1) === "") cells.pop();
    if (cells.length > TABLE_LIMITS.columns)
      throw refusal("too_large", `A table may have ${formatNumber(TABLE_LIMITS.columns)} columns at most.`);
    return cells.length > 0 ? { number: index + 1, cells, width: record.length } : [];
  });
}

/** Commas divide a list only where nothing plainer does. */
export function itemsIn(text: string): string[] {
  const items = text.split(/[;|\n]/.test(text) ? /[;|\n]/ : ",");
  return items.map((item) => item.trim()).filter(Boolean);
}
