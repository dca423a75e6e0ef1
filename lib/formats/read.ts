import { replaceModel } from "../policy/document/plan-import";
import { readPolicy } from "../policy/document/read";
import { documentOf } from "../policy/document/write";
import type { Policy } from "../policy/model";
import { readSource } from "../policy/syntax/source";
import { policyFromAbac } from "./abac";
import { documentFromCasbin } from "./casbin/casbin";
import { decodeFile } from "./encoding";
import { documentFromGcp } from "./gcp";
import { documentFromKeycloak } from "./keycloak";
import { IMPORT_KINDS, isTableKind, type ImportKind, type InputFile, type Outcomes } from "./kinds";
import { documentFromKubernetes } from "./kubernetes/kubernetes";
import type { ReadOptions } from "./options";
import { recogniseFiles } from "./recognise";
import { refusal, type Report } from "./report";
import { openTable } from "./table/open-table";
import { refuseOtherFormats } from "./wrong-format";

const SYSTEMS = {
  casbin: documentFromCasbin,
  keycloak: documentFromKeycloak,
  gcp: documentFromGcp,
  kubernetes: documentFromKubernetes,
};

/** So that a merge keeps the settings that are stored. */
const withoutSettings = (policy: Policy) => ({ ...documentOf(policy), settings: undefined });

export interface OpenedImport {
  kind: ImportKind;
  /** Throws a PolicyError with every problem, and so may each outcome. */
  into(base: Policy, groupRoles?: string[]): Outcomes;
}

/** The one way in for other people's files. With no kind given, it is recognised. */
export async function openImport(
  files: InputFile[],
  given: ImportKind | undefined,
  options: ReadOptions,
  report: Report,
): Promise<OpenedImport> {
  const kind = given ?? recogniseFiles(files);
  refuseOtherFormats(files, kind, report);
  const onlyFile = () => {
    if (files.length === 1) return files[0]!.bytes;
    throw refusal("invalid", `${kind ? IMPORT_KINDS[kind] : "Tables"}: give one file at a time.`);
  };
  if (kind === undefined || isTableKind(kind)) return openTable(onlyFile(), kind, options, report);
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
    into(base, groupRoles) {
      const source = sourceOf();
      report.stated = source.data;
      const offersModel = kind === "document" && groupRoles;
      return {
        merge: () => readPolicy(source, base, report.notices),
        ...(offersModel && { keepPeople: () => replaceModel(base, source, groupRoles).policy }),
        replace: () => readPolicy(source),
      };
    },
  };
}
