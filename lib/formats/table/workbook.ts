import { zipSync } from "fflate";
import readXlsxFile from "read-excel-file/universal";
import { isPolicyError } from "../../policy/problems";
import { refusal } from "../report";
import { checkSize, type NamedSheet } from "./sheet";
import { isOldWorkbook } from "./signature";
import { cellStylesIn, columnNumberOf, rowsAsShown } from "./workbook-looks";
import { unzipXml } from "./zip";

/** Looking for a remembered mapping opens a workbook too, and that is slow. */
const opened = new WeakMap<Uint8Array, Promise<NamedSheet[]>>();

/** The sheets of an XLSX file that have anything in them, with each cell as the text that a CSV file would have. */
export function readWorkbook(bytes: Uint8Array): Promise<NamedSheet[]> {
  const sheets = opened.get(bytes) ?? sheetsIn(bytes);
  opened.set(bytes, sheets);
  return sheets;
}

async function sheetsIn(bytes: Uint8Array): Promise<NamedSheet[]> {
  if (isOldWorkbook(bytes))
    throw refusal("unreadable", "This is an old XLS workbook, or it has a password. Save it as plain XLSX or CSV.");
  try {
    const files = unzipXml(bytes);
    const sheets = await readXlsxFile(repacked(files), { parseNumber: numberAsText });
    return sheets.flatMap(({ sheet, data }, index) => {
      const cells = data.map((row) => row.map(cellAsText));
      const rows = rowsAsShown(cells, files, index);
      return rows.length > 0 ? { name: sheet, rows, format: "workbook" as const } : [];
    });
  } catch (error) {
    if (isPolicyError(error)) throw error;
    throw refusal("unreadable", "This is not an XLSX workbook, or it is damaged. Save it again as XLSX or CSV.");
  }
}

/** Excel keeps 15 digits. A longer number is given an exponent, so that it is never mistaken for an exact id. */
function numberAsText(stored: string): string {
  const number = Number(stored);
  return Math.abs(number) >= 1e15 ? number.toExponential() : String(Number(number.toPrecision(15)));
}

function cellAsText(cell: unknown): string {
  if (!(cell instanceof Date)) return String(cell ?? "");
  // A workbook's times are wall-clock times, kept as fractions of a day.
  const rounded = new Date(Math.round(cell.getTime() / 1000) * 1000);
  return Number.isNaN(rounded.getTime()) ? "#NUM!" : rounded.toISOString().replace(/(T00:00:00)?\.000Z$/, "");
}

/** The library reads an error such as #N/A as an empty cell, and 7 shown as 007 as 7. So both become text first. */
function repacked(files: Map<string, Buffer>): ArrayBuffer {
  const padded = paddedStyles(files.get("xl/styles.xml")?.toString() ?? "");
  const extent = { rows: 0, cells: 0 };
  const entries = [...files].map(([name, content]) => {
    if (!content.includes("sheetData")) return [name, content];
    // Only markup is touched, so a byte can stand for a character, which halves the memory.
    const xml = content.toString("latin1");
    const { rows, columns } = extentOf(xml);
    checkSize((extent.rows += rows), (extent.cells += rows * columns));
    let text = xml.replace(/(<c [^<>]*\bt=)"e"/g, '$1"str"');
    if (padded.size > 0) {
      text = text.replace(/<c r="(\w+)" s="(\d+)"(?: t="n")?><v>(\d+)</g, (cell, address, style, digits) =>
        padded.has(style) ? `<c r="${address}" t="str"><v>${digits.padStart(padded.get(style), "0")}<` : cell,
      );
    }
    return [name, text === xml ? content : Buffer.from(text, "latin1")];
  });
  return zipSync(Object.fromEntries(entries), { level: 0 }).buffer as ArrayBuffer;
}

/** For each style with a format such as 00000, the number of digits. */
function paddedStyles(styles: string): Map<string, number> {
  const formatIdIn = (tag: string) => /numFmtId="(\d+)"/.exec(tag)?.[1];
  const formats = [...styles.matchAll(/<numFmt [^<>]*formatCode="(0{2,30})"[^<>]*>/g)];
  const digits = new Map(formats.map(([tag, zeros]) => [formatIdIn(tag), zeros!.length]));
  return new Map(
    cellStylesIn(styles).flatMap((tag, index) =>
      digits.has(formatIdIn(tag)) ? [[`${index}`, digits.get(formatIdIn(tag))!]] : [],
    ),
  );
}

/** The library fills the whole rectangle, so one far-off cell could take all memory. */
function extentOf(xml: string): { rows: number; columns: number } {
  let rows = 0;
  let columns = 0;
  for (const [tag, letters, row] of xml.matchAll(
    /<(?:\w+:)?(?:c|row)\s(?:[^<>]*\s)?r\s*=\s*["']([^\d"'<>]*)(\d+)[^<>]*>/g,
  )) {
    if (letters && tag.endsWith("/>")) continue;
    rows = Math.max(rows, Number(row));
    columns = Math.max(columns, columnNumberOf(letters!));
  }
  return { rows, columns };
}
