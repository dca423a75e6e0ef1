import { Zip, ZipDeflate } from "fflate";
import type { Cell, ExportedTable } from "./exported-table";

// The spreadsheet libraries that are kept up build a whole workbook in memory. This writes one as it goes.

const MOST_ROWS = 1_048_576;
const LONGEST_CELL = 32_767;
const FLUSH_LENGTH = 64 * 1024;

const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const SHEET_START = `<worksheet xmlns="${MAIN}"><sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" state="frozen"/></sheetView></sheetViews><sheetFormatPr defaultColWidth="24" defaultRowHeight="15"/><sheetData>`;
const SHEET_END = "</sheetData></worksheet>";

/** XML cannot hold control characters, so the format has an escape of its own, which must itself be escaped. */
function escape(text: string): string {
  return text
    .replace(
      /_(?=x[\da-f]{4}_)|[^\t\n\x20-\ufffd]/gi,
      (character) => `_x${character.charCodeAt(0).toString(16).padStart(4, "0")}_`,
    )
    .replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

const columnName = (index: number): string =>
  (index < 26 ? "" : columnName(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

/** Text goes in as an inline string, which Excel never takes for a formula. */
function rowXml(cells: Cell[], number: number): string {
  const written = cells.map((cell, index) => {
    const place = `r="${columnName(index)}${number}"`;
    if (cell === null || cell === undefined) return "";
    if (typeof cell !== "string")
      return `<c ${place}${typeof cell === "boolean" ? ' t="b"' : ""}><v>${Number(cell)}</v></c>`;
    const text =
      cell.length > LONGEST_CELL ? `${cell.slice(0, LONGEST_CELL - 40)}… (cut here: see the CSV export)` : cell;
    return `<c ${place} t="inlineStr"><is><t xml:space="preserve">${escape(text)}</t></is></c>`;
  });
  return `<row r="${number}">${written.join("")}</row>`;
}

function packageParts(sheets: string[]): Record<string, string> {
  const each = (write: (number: number, name: string) => string) =>
    sheets.map((name, index) => write(index + 1, name)).join("");
  const relationships = (content: string) =>
    `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${content}</Relationships>`;
  const override = (part: string, type: string) =>
    `<Override PartName="/xl/${part}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;
  return {
    "[Content_Types].xml": `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>${override("workbook", "sheet.main")}${each((number) => override(`worksheets/sheet${number}`, "worksheet"))}</Types>`,
    "_rels/.rels": relationships(
      `<Relationship Id="book" Type="${RELATIONS}/officeDocument" Target="xl/workbook.xml"/>`,
    ),
    "xl/workbook.xml": `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><sheets>${each((number, name) => `<sheet name="${name}" sheetId="${number}" r:id="rId${number}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relationships(
      each(
        (number) =>
          `<Relationship Id="rId${number}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${number}.xml"/>`,
      ),
    ),
  };
}

export interface Sheet extends Pick<ExportedTable, "columns" | "rows"> {
  /** One of ours, never a user's text. */
  name: string;
}

/** The stamp has the last sheet. */
export function xlsxOf({ columns, rows, stamp }: ExportedTable): AsyncIterable<Uint8Array> {
  return workbookOf([
    { name: "Rows", columns, rows },
    { name: "About", columns: Object.keys(stamp), rows: [Object.values(stamp)] },
  ]);
}

/** Rows past what a sheet can hold go on in another. */
export async function* workbookOf(contents: Sheet[]): AsyncIterable<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    ready.push(bytes);
  });
  const open = (name: string) => {
    const file = new ZipDeflate(name, { level: 1 });
    zip.add(file);
    return (text: string, isLast = false) => file.push(new TextEncoder().encode(text), isLast);
  };
  const sheets: string[] = [];
  const openSheet = (name: string) => open(`xl/worksheets/sheet${sheets.push(name)}.xml`);

  for (const { name, columns, rows } of contents) {
    let write = openSheet(name);
    let pending = SHEET_START + rowXml(columns, 1);
    let written = 0;
    for await (const row of rows) {
      const place = written % (MOST_ROWS - 1);
      if (place === 0 && written > 0) {
        write(pending + SHEET_END, true);
        write = openSheet(`${name} ${written / (MOST_ROWS - 1) + 1}`);
        pending = SHEET_START + rowXml(columns, 1);
      }
      pending += rowXml(row, place + 2);
      written++;
      if (pending.length < FLUSH_LENGTH) continue;
      write(pending);
      pending = "";
      yield* ready.splice(0);
    }
    write(pending + SHEET_END, true);
  }
  for (const [name, content] of Object.entries(packageParts(sheets))) open(name)(content, true);
  zip.end();
  yield* ready;
}
