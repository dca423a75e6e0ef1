import { readPolicy } from "../policy/document/read";
import { documentOf } from "../policy/document/write";
import type { Policy } from "../policy/model";
import { readSource } from "../policy/syntax/source";
import { policyFromAbac } from "./abac";
import { documentFromCasbin } from "./casbin/casbin";
import { decodeFile } from "./encoding";
import { documentFromGcp } from "./gcp";
import { documentFromKeycloak } from "./keycloak";
import { IMPORT_KINDS, isTableKind, type ImportKind, type InputFile, type Outcomes, type TableKind } from "./kinds";
import type { ReadOptions } from "./options";
import { importPairs } from "./pairs";
import { recogniseFiles, recogniseTable } from "./recognise";
import { refusal, type Report } from "./report";
import { importAssignments } from "./table/assignments";
import { readDelimited } from "./table/delimited";
import { importGrants, importMatrix } from "./table/grants";
import { importObjects, importUsers } from "./table/records";
import { isWorkbook } from "./table/signature";
import { Table } from "./table/table";
import { readWorkbook } from "./table/workbook";

const TABLES: Record<TableKind, (table: Table, base: Policy) => Outcomes> = {
  users: importUsers,
  objects: importObjects,
  assignments: importAssignments,
  grants: importGrants,
  matrix: importMatrix,
  pairs: importPairs,
};

const SYSTEMS = { casbin: documentFromCasbin, keycloak: documentFromKeycloak, gcp: documentFromGcp };

/** So that a merge keeps the settings that are stored. */
const withoutSettings = (policy: Policy) => ({ ...documentOf(policy), settings: undefined });

export interface OpenedImport {
  kind: ImportKind;
  /** Throws a PolicyError with every problem, and so may each outcome. */
  into(base: Policy): Outcomes;
}

/** The one way in for other people's files. With no kind given, it is recognised. */
export async function openImport(
  files: InputFile[],
  given: ImportKind | undefined,
  options: ReadOptions,
  report: Report,
): Promise<OpenedImport> {
  const kind = given ?? recogniseFiles(files);
  const onlyFile = () => {
    if (files.length === 1) return files[0]!.bytes;
    throw refusal("invalid", `${kind ? IMPORT_KINDS[kind] : "Tables"}: give one file at a time.`);
  };
  if (kind === undefined || isTableKind(kind)) {
    const bytes = onlyFile();
    const sheet = isWorkbook(bytes)
      ? await readWorkbook(bytes, options, report)
      : readDelimited(bytes, options, report, kind === undefined || kind === "pairs");
    const tableKind = kind ?? recogniseTable(sheet);
    if (sheet.format === "space" && !kind && tableKind !== "pairs")
      return openImport(files, tableKind, options, report);
    return { kind: tableKind, into: (base) => TABLES[tableKind](new Table(tableKind, sheet, options, report), base) };
  }
  const text = () => decodeFile(onlyFile(), options, report);
  const sourceOf = () =>
    kind === "document"
      ? readSource(text())
      : {
          faults: [],
          data: kind === "abac" ? withoutSettings(policyFromAbac(text())) : SYSTEMS[kind](files, options, report),
        };
  return {
    kind,
    into(base) {
      const source = sourceOf();
      report.stated = source.data;
      return { merge: () => readPolicy(source, base, report.notices), replace: () => readPolicy(source) };
    },
  };
}
