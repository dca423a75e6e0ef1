import { parse } from "csv-parse/sync";
import readWorkbook from "read-excel-file/node";
import { expect, test } from "vitest";
import { TABLE_FORMATS } from "../../lib/formats/table-export";

const TEXTS = ["=1+1", "@SUM(A1)", "007", "간호사", '<b>"a",\nb</b>'];

async function exported(format) {
  const chunks = [];
  const table = { columns: ["Name"], rows: TEXTS.map((text) => [text]), stamp: { revision: 7 } };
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

test("XLSX gives each text back as it was, with the stamp on a sheet of its own", async () => {
  const [rows, stamp] = await readWorkbook(await exported("xlsx"));
  expect(rows.data.flat()).toEqual(["Name", ...TEXTS]);
  expect(stamp.data).toEqual([["revision"], [7]]);
});

test("JSON holds the stamp and the rows", async () => {
  expect(JSON.parse(await exported("json"))).toEqual({ revision: 7, rows: TEXTS.map((Name) => ({ Name })) });
});
