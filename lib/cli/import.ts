import { previewAsJson } from "../analysis/impact/preview";
import { isRefusal, Refusal } from "../base/refusal";
import { importPolicy } from "../operations/policy/import-policy";
import type { Source } from "../policy/syntax/source";
import { withContext } from "./context";
import { EXIT, printJson, printPieces, withSource, type DocumentFlags } from "./files";
import { previewLines, summaryLines } from "./report";

interface Options extends DocumentFlags {
  dryRun?: boolean;
  liftGuards?: boolean;
  merge?: boolean;
  keepPeople?: boolean;
  note?: string;
  json?: boolean;
}

export async function importFile(file: string, options: Options): Promise<number> {
  const { dryRun, liftGuards, merge, keepPeople, note } = options;
  const run = (document: Source) =>
    withContext((context) => importPolicy(context, { document, dryRun, liftGuards, merge, keepPeople, note }), {
      create: true,
    });
  const { status, revision, summary, pending } = await withSource(file, options, run).catch(adviseOnGuards);
  if (pending) {
    const { preview } = pending;
    console.error(`Dry run. The policy stays at revision ${revision}.`);
    await printPieces(options.json ? previewAsJson(preview, { revision, dryRun: true }) : previewLines(preview));
  } else if (options.json) {
    await printJson({ revision, ...summary });
  } else {
    const outcome = status === "unchanged" ? "Nothing to change. The policy stays" : "Imported. The policy is";
    await printPieces([`${outcome} at revision ${revision}.\n`, ...(summary ? summaryLines(summary) : [])]);
  }
  return EXIT.done;
}

function adviseOnGuards(error: unknown): never {
  if (!isRefusal(error) || error.kind !== "guards") throw error;
  throw new Refusal(error.kind, `${error.message} To do so, add --lift-guards.`, error.details);
}
