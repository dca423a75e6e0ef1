import type { ImportKind } from "../formats/kinds";
import { openImport } from "../formats/read";
import { Report } from "../formats/report";
import { printDocument } from "../policy/document/write";
import { documentAsStated } from "../policy/document/write-stated";
import { emptyPolicy } from "../policy/model";
import { EXIT, print, printRemarks, withFiles } from "./files";
import { withOptions, type TableFlags } from "./table-flags";

interface Flags extends TableFlags {
  from: ImportKind;
  json?: boolean;
}

export async function convert(names: string[], { from, json, ...flags }: Flags): Promise<number> {
  const report = new Report();
  const policy = await withFiles(names, (files) =>
    withOptions(flags, { kind: from, files, report }, async (options) =>
      (await openImport(files, from, options, report)).into(emptyPolicy()).merge(),
    ),
  );
  await print(printDocument(documentAsStated(policy, report.stated), json ? "json" : "yaml"));
  printRemarks(report);
  return EXIT.done;
}
