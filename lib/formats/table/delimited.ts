import { parse, type Options } from "csv-parse/sync";
import type { Choice, ReadOptions } from "../options";
import { atCell, refusal } from "../report";
import { isKnownHeader } from "./headers";
import { checkSize, rowsOf, type Row, type Sheet } from "./sheet";

type Delimiter = Choice<"delimiter">;

/** In the order of preference where two fit equally well: commas are the likeliest to be part of a value. */
const MARKS = { tab: "\t", semicolon: ";", comma: ",", bar: "|" };
const SAMPLE_LENGTH = 1 << 16;

/** CSV, TSV and their kin. With `spaces`, columns may also be set apart by nothing but blanks. */
export function readDelimited(whole: string, options: ReadOptions, spaces: boolean): Sheet {
  // Excel's own way to name the delimiter.
  const [hint = "", hinted] = /^"?sep=(.)"?(?=[\r\n])/i.exec(whole) ?? [];
  const text = whole.slice(hint.length);
  if (/^\s*(<[?!a-z]|\{\s*"|\[\s*\{)/i.test(text))
    throw refusal("unreadable", "This is JSON, XML or HTML, not a table. Save it as CSV or XLSX.");
  const delimiter = options.delimiter ?? delimiters().find((name) => MARKS[name] === hinted) ?? detect(text, spaces);
  const lines = Math.max(occurrences(text, "\n"), occurrences(text, "\r"));
  checkSize(lines, delimiter === "space" ? 0 : lines + occurrences(text, MARKS[delimiter]));
  try {
    return { rows: split(text, delimiter).filter((row) => !isRule(row)), format: delimiter };
  } catch (error) {
    const { records = 0, index = 0 } = error as { records?: number; index?: number };
    throw refusal(
      "unreadable",
      "A quotation mark here is never closed, or text follows it.",
      atCell(records + 1, index),
    );
  }
}

/** Reports draw lines of dashes around their header. */
const isRule = ({ cells }: Row) => cells.every((cell) => cell === "" || /^[-=][-=+|]{2,}$/.test(cell));

const delimiters = () => Object.keys(MARKS) as (keyof typeof MARKS)[];

function occurrences(text: string, mark: string): number {
  let found = 0;
  for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) found++;
  return found;
}

function split(text: string, delimiter: Delimiter, more?: Options): Row[] {
  if (delimiter === "space") return rowsOf(text.split(/\r\n?|\n/).map((line) => line.trim().split(/\s+/)));
  return rowsOf(
    parse(text, {
      delimiter: MARKS[delimiter],
      record_delimiter: ["\r\n", "\n", "\r"],
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
      ...more,
    }),
  );
}

/** The delimiter that shows a header we know, or else the one that splits the most rows alike. */
function detect(text: string, spaces: boolean): Delimiter {
  const sample = text.slice(0, SAMPLE_LENGTH);
  const fits = delimiters().map((delimiter) => {
    const rows = split(sample, delimiter, { skip_records_with_error: true, to: 100 });
    const divided = rows.filter(({ cells }) => cells.length > 1);
    const known = Math.max(0, ...divided.slice(0, 10).map(({ cells }) => cells.filter(isKnownHeader).length));
    const share = divided.length / Math.max(1, rows.length);
    return { delimiter, known, share, widths: new Set(divided.map(({ cells }) => cells.length)).size };
  });
  const best = fits.sort((a, b) => b.known - a.known || b.share - a.share || a.widths - b.widths)[0]!;
  if (best.known > 0 || best.share >= 0.5) return best.delimiter;
  return spaces ? "space" : best.share > 0 ? best.delimiter : "comma";
}
