import { parse } from "csv-parse/sync";
import readWorkbook from "read-excel-file/node";
import { expect, test } from "vitest";
import { TABLE_FORMATS } from "../../lib/formats/table-export";

const TEXTS = ["=1+1", "@SUM(A1)", "007", "간호사", '<b>"a",\nb</b>'];

async function exported(format, rows = TEXTS.map((text) => [text]), stamp = { revision: 7 }) {
  const chunks = [];
  const table = { columns: ["Name"], rows, stamp };
  for await (const chunk of TABLE_FORMATS[format].write(table)) chunks.push(Buffer.from(chunk));
  return Buffer.concat(chunks);
}

test("CSV is marked as UTF-8, keeps formulas as text, and stamps each row", async () => {
  const bytes = await exported("csv");
  expect([...bytes.subarray(0, 3)]).toEqual([0xef, 0xbb, 0xbf]);
  expect(parse(bytes, { bom: true, columns: true })).toEqual(
    ["'=1+1", "'@SUM(A1)", ...TEXTS.slice(2)].map((Name) => ({ Name, revision: "7" })),
  );
});

test("no cell of a CSV starts like a formula, wherever a spreadsheet splits it", async () => {
  const texts = ["", "a;", "a\t", "a\n", "a\r", "a,b;", 'a";', "a;;"].flatMap((before) =>
    ["", " ", "\u00a0", '"', '" ', "\u200b"].flatMap((padding) =>
      [..."=+-@＝＋－＠"].map((sign) => `${before}${padding}${sign}1+1`),
    ),
  );
  const rows = texts.map((text) => [text, text]);
  const bytes = await exported("csv", rows, { draft: "a;=1+1" });
  const startsLikeAFormula = (cell) => /^[\s\u200b"]*[=+\-@＝＋－＠]/.test(cell);

  // A quote that opens in the middle of a field protects nothing, so every separator counts.
  for (const separators of [/[;\r\n]/, /[\t\r\n]/])
    expect(String(bytes).split(separators).filter(startsLikeAFormula)).toEqual([]);
  const cells = parse(bytes, { bom: true, from_line: 2, relax_column_count: true });
  expect(cells.flat().filter(startsLikeAFormula)).toEqual([]);
  expect(cells.map(([cell]) => cell.replaceAll("'", ""))).toEqual(texts);
});

test("a CSV leaves numbers, and signs that start no cell, as they are", async () => {
  const bytes = await exported("csv", [[-5], ["a=1; b-2"], ["a;=1+1"]], {});
  expect(String(bytes)).toBe("\ufeffName\r\n-5\r\na=1; b-2\r\na;'=1+1\r\n");
});

test("XLSX gives each text back as it was, with the stamp on a sheet of its own", async () => {
  const [rows, stamp] = await readWorkbook(await exported("xlsx"));
  expect(rows.data.flat()).toEqual(["Name", ...TEXTS]);
  expect(stamp.data).toEqual([["revision"], [7]]);
});

test("JSON holds the stamp and the rows", async () => {
  expect(JSON.parse(await exported("json"))).toEqual({ revision: 7, rows: TEXTS.map((Name) => ({ Name })) });
});
