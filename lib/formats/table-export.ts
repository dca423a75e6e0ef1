import { stringify } from "csv-stringify/sync";
import { XLSX_MEDIA_TYPE } from "../base/media-types";
import type { Cell, ExportedTable } from "./exported-table";
import { xlsxOf } from "./xlsx-writer";

/**
 * Where a spreadsheet might see a formula begin. One that splits on semicolons or tabs starts a cell after each of
 * them, and a row at each line break, whatever quotes stand around them. It may then drop blanks and quotes.
 */
const FORMULA_START = /(^|[;\t\n\v\f\r\x85\u2028\u2029])(?=[\p{Zs}\p{Cf}"]*[=+\-@＝＋－＠﹦﹢﹣﹫])/gu;

const keptAsText = (text: string) => text.replace(FORMULA_START, "$1'");

/** The mark at the start makes Excel read it as UTF-8. The stamp is in columns, so that every row has the same shape. */
async function* csvOf({ columns, rows, stamp }: ExportedTable): AsyncIterable<string> {
  const line = (cells: Cell[]) =>
    stringify([cells], {
      escape_formulas: true,
      record_delimiter: "windows",
      quoted_match: /[\r\n]/,
      cast: { boolean: String, string: keptAsText },
    });
  yield `\ufeff${line([...columns, ...Object.keys(stamp)])}`;
  for await (const row of rows) yield line([...row, ...Object.values(stamp)]);
}

async function* jsonOf({ columns, rows, stamp }: ExportedTable): AsyncIterable<string> {
  yield `${JSON.stringify(stamp).slice(0, -1)},"rows":[`;
  let separator = "\n";
  for await (const row of rows) {
    yield separator + JSON.stringify(Object.fromEntries(columns.map((column, index) => [column, row[index] ?? null])));
    separator = ",\n";
  }
  yield "\n]}\n";
}

export const TABLE_FORMATS = {
  csv: { mediaType: "text/csv; charset=utf-8", write: csvOf },
  xlsx: { mediaType: XLSX_MEDIA_TYPE, write: xlsxOf },
  json: { mediaType: "application/json", write: jsonOf },
};
