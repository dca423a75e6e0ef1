import type { Policy } from "../../policy/model";
import { decodeFile } from "../encoding";
import type { Outcomes, TableKind } from "../kinds";
import type { ReadOptions } from "../options";
import type { Report } from "../report";
import { importAssignments } from "./assignments";
import { chooseSheet } from "./choose-sheet";
import { readDelimited } from "./delimited";
import { importGrants } from "./grants";
import { mapColumns } from "./map-columns";
import { readMarkdown } from "./markdown";
import { importMatrix } from "./matrix/matrix";
import { importPairs } from "./pairs";
import { recogniseTable } from "./recognise-table";
import { importObjects, importUsers } from "./records";
import type { Sheet } from "./sheet";
import { isWorkbook } from "./signature";
import { Table } from "./table";
import { readWorkbook } from "./workbook";

const TABLES: Record<TableKind, (table: Table) => Outcomes> = {
  users: importUsers,
  objects: importObjects,
  assignments: importAssignments,
  grants: importGrants,
  matrix: importMatrix,
  pairs: importPairs,
};

/** The rows of a workbook, a Markdown document or a delimited text. */
export async function readSheet(
  bytes: Uint8Array,
  kind: TableKind | undefined,
  options: ReadOptions,
  report: Report,
): Promise<Sheet> {
  if (isWorkbook(bytes)) {
    const sheets = await readWorkbook(bytes);
    return sheets.length > 0 ? chooseSheet(sheets, kind, options, report) : { rows: [], format: "workbook" };
  }
  const text = decodeFile(bytes, options, report);
  const tables = options.delimiter ? [] : readMarkdown(text);
  if (tables.length > 0) return chooseSheet(tables, kind, options, report);
  return readDelimited(text, options, kind === undefined || kind === "pairs");
}

/** With no kind given, it is recognised. */
export async function openTable(
  bytes: Uint8Array,
  given: TableKind | undefined,
  options: ReadOptions,
  report: Report,
): Promise<{ kind: TableKind; into(base: Policy): Outcomes }> {
  const sheet = await readSheet(bytes, given, options, report);
  const kind = given ?? recogniseTable(sheet);
  if (sheet.format === "space" && !given && kind !== "pairs") return openTable(bytes, kind, options, report);
  return { kind, into: (base) => TABLES[kind](mapColumns(new Table(kind, sheet, options, report, base))) };
}
