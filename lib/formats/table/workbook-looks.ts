import { posix } from "node:path";
import { checkSize, rowsOf, type Row } from "./sheet";
import { struckThrough } from "./withdrawn";

// What a sheet shows beyond its cells' values, which the library does not read.

type Files = Map<string, Buffer>;

const attributeIn = (tag: string, name: string) => new RegExp(`\\s(?:\\w+:)?${name}="([^"]*)"`).exec(tag)?.[1];
const tagsIn = (xml: string, name: string) => xml.match(new RegExp(`<(?:\\w+:)?${name}\\s[^<>]*>`, "g")) ?? [];

/** Of "C2" or "C2:C4", counted from 0. */
function placeOf(address: string): { row: number; column: number } {
  const [, letters = "", row = ""] = /^([A-Z]*)(\d*)/.exec(address)!;
  return { row: Number(row) - 1, column: columnNumberOf(letters) - 1 };
}

export const columnNumberOf = (letters: string) =>
  [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);

/** For each style that cells can have, in order, its tag. */
export const cellStylesIn = (styles: string) => styles.split(/<\/?cellXfs/)[1]?.match(/<xf\b[^<>]*>/g) ?? [];

function markupOfSheet(files: Files, index: number): string {
  const textOf = (name: string) => files.get(name)?.toString("latin1") ?? "";
  const id = attributeIn(tagsIn(textOf("xl/workbook.xml"), "sheet")[index] ?? "", "id");
  const link = tagsIn(textOf("xl/_rels/workbook.xml.rels"), "Relationship").find(
    (tag) => attributeIn(tag, "Id") === id,
  );
  return textOf(posix.resolve("/xl", attributeIn(link ?? "", "Target") ?? "").slice(1));
}

/** A merged cell speaks for each of its rows, and is saved in the first alone. */
function fillMergedCells(cells: string[][], xml: string): void {
  let visited = 0;
  for (const tag of tagsIn(xml, "mergeCell")) {
    const [first, last] = (attributeIn(tag, "ref") ?? "").split(":").map(placeOf);
    const text = first && cells[first.row]?.[first.column];
    if (!text || !last) continue;
    const below = cells.slice(first.row + 1, last.row + 1);
    checkSize(0, (visited += below.length));
    for (const row of below) if (row.some(Boolean)) row[first.column] ||= text;
  }
}

function markStruckCells(cells: string[][], xml: string, styles: string): void {
  const fonts = (styles.split(/<\/?fonts/)[1] ?? "").split(/<font\b/).slice(1);
  const isStruck = fonts.map((font) => /<strike( val="(1|true)")? ?\/?>/.test(font));
  if (!isStruck.includes(true)) return;
  const struckStyles = cellStylesIn(styles).map((tag) => isStruck[Number(attributeIn(tag, "fontId"))]);
  for (const [, address, style] of xml.matchAll(/<c r="(\w+)"[^<>]*? s="(\d+)"/g)) {
    const { row, column } = placeOf(address!);
    const text = cells[row]?.[column];
    if (text && struckStyles[Number(style)]) cells[row]![column] = struckThrough(text);
  }
}

/** The rows of a workbook's sheet, as someone who looks at it would take them. */
export function rowsAsShown(cells: string[][], files: Files, sheetIndex: number): Row[] {
  const xml = markupOfSheet(files, sheetIndex);
  markStruckCells(cells, xml, files.get("xl/styles.xml")?.toString() ?? "");
  fillMergedCells(cells, xml);
  const hiddenRows = xml.match(/<row [^<>]*\bhidden="(1|true)"[^<>]*>/g) ?? [];
  const hidden = new Set(hiddenRows.map((tag) => Number(attributeIn(tag, "r"))));
  return rowsOf(cells).map((row) => (hidden.has(row.number) ? { ...row, isHidden: true } : row));
}
