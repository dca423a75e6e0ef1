import type { Policy } from "../../policy/model";
import type { Outcomes, TableKind } from "../kinds";
import type { ReadOptions } from "../options";
import { importPairs } from "../pairs";
import type { Report } from "../report";
import { importAssignments } from "./assignments";
import { readDelimited } from "./delimited";
import { importGrants, importMatrix } from "./grants";
import { recogniseTable } from "./recognise-table";
import { importObjects, importUsers } from "./records";
import { isWorkbook } from "./signature";
import { Table } from "./table";
import { readWorkbook } from "./workbook";

const TABLES: Record<TableKind, (table: Table, base: Policy) => Outcomes> = {
  users: importUsers,
  objects: importObjects,
  assignments: importAssignments,
  grants: importGrants,
  matrix: importMatrix,
  pairs: importPairs,
};

/** With no kind given, it is recognised. */
export async function openTable(
  bytes: Uint8Array,
  given: TableKind | undefined,
  options: ReadOptions,
  report: Report,
): Promise<{ kind: TableKind; into(base: Policy): Outcomes }> {
  const sheet = isWorkbook(bytes)
    ? await readWorkbook(bytes, options, report)
    : readDelimited(bytes, options, report, given === undefined || given === "pairs");
  const kind = given ?? recogniseTable(sheet);
  if (sheet.format === "space" && !given && kind !== "pairs") return openTable(bytes, kind, options, report);
  return { kind, into: (base) => TABLES[kind](new Table(kind, sheet, options, report), base) };
}
