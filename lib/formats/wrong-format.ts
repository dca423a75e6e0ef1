import { formatOf, isSupported, startOf, type SupportedFormat, type UnsupportedFormat } from "./identify";
import type { ImportKind, InputFile } from "./kinds";
import { flag, refusal, WHOLE_FILE, type Report } from "./report";

const UNSUPPORTED: Record<UnsupportedFormat, string> = {
  aws: "This is an AWS IAM file, and that format is not supported.",
  azure: "This is a file of Azure role definitions or assignments, and that format is not supported.",
  ldif: "This is an LDIF file, and that format is not supported. Export the directory as CSV instead.",
};

const SUPPORTED: Record<SupportedFormat, string> = {
  document: "a policy document",
  casbin: "a Casbin model",
  keycloak: "a Keycloak realm export",
  gcp: "a file of Google Cloud roles",
  kubernetes: "a Kubernetes manifest",
  abac: "an ABAC Lab policy",
};

/** Says in one line what a file is, where the reader of that kind would list all it does not know, or misread it. */
export function refuseOtherFormats(files: InputFile[], kind: ImportKind | undefined, report: Report): void {
  for (const file of files) {
    const format = formatOf(startOf(file));
    if (format === undefined || format === kind) continue;
    report.inFile(file.name, () => {
      if (!isSupported(format)) throw refusal("invalid", UNSUPPORTED[format]);
      const cause = `This is ${SUPPORTED[format]}, and must be imported as one.`;
      report.fail(WHOLE_FILE, cause, { flags: flag("from", format) });
    });
  }
}

/** The same for the commands that take only a policy document. */
export function refuseAsDocument(file: InputFile): void {
  const format = formatOf(startOf(file));
  if (format === undefined || format === "document") return;
  if (!isSupported(format)) throw refusal("invalid", UNSUPPORTED[format]);
  const advice = `Make one from it with "fa-rbac convert ${flag("from", format)}".`;
  throw refusal("invalid", `This is ${SUPPORTED[format]}, not a policy document. ${advice}`);
}
