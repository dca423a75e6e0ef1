import { previewAsJson } from "../analysis/impact/preview";
import { isRefusal, Refusal } from "../base/refusal";
import type { Source } from "../policy/syntax/source";
import { importPolicy, previewImport } from "../store/import-policy";
import type { Store } from "../store/store";
import { EXIT, printJson, printPieces, withSource, type DocumentFlags } from "./files";
import { previewLines, summaryLines } from "./report";
import { COMMAND_LINE, withStore } from "./with-store";

interface Options extends DocumentFlags {
  dryRun?: boolean;
  liftGuards?: boolean;
  merge?: boolean;
  note?: string;
  json?: boolean;
}

export async function importFile(file: string, options: Options): Promise<number> {
  const run = options.dryRun ? preview : commitImport;
  await withSource(file, options, (source) => withStore((store) => run(store, source, options), { create: true }));
  return EXIT.done;
}

async function preview(store: Store, source: Source, { merge, json }: Options): Promise<void> {
  const { revision, preview } = await previewImport(store, source, merge);
  console.error(`Dry run. The policy stays at revision ${revision}.`);
  await printPieces(json ? previewAsJson(preview, { revision, dryRun: true }) : previewLines(preview));
}

async function commitImport(store: Store, source: Source, options: Options): Promise<void> {
  const result = await importPolicy(store, source, { ...options, actor: COMMAND_LINE }).catch((error) => {
    if (!isRefusal(error) || error.kind !== "guards") throw error;
    throw new Refusal(error.kind, `${error.message} To do so, add --lift-guards.`, error.details);
  });
  const outcome =
    Object.keys(result.changes).length === 0 ? "Nothing to change. The policy stays" : "Imported. The policy is";
  await (options.json
    ? printJson(result)
    : printPieces([`${outcome} at revision ${result.revision}.\n`, ...summaryLines(result)]));
}
