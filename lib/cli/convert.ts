import type { ImportKind, InputFile } from "../formats/kinds";
import { openImport } from "../formats/read";
import { Report, type FileProblem } from "../formats/report";
import { printPolicy } from "../policy/document/write";
import { inMegabytes, LIMITS } from "../policy/limits";
import { emptyPolicy } from "../policy/model";
import { formatProblem, isPolicyError } from "../policy/problems";
import { Refusal } from "../store/refusal";
import { streamOf, EXIT, print } from "./files";
import { optionsOf, type TableFlags } from "./table-flags";

interface Flags extends TableFlags {
  from: ImportKind;
  json?: boolean;
}

async function readFiles(names: string[]): Promise<InputFile[]> {
  const files: InputFile[] = [];
  let size = 0;
  for (const name of names) {
    const chunks: Buffer[] = [];
    for await (const chunk of streamOf(name)) {
      if ((size += chunk.length) > LIMITS.documentBytes)
        throw new Refusal("too_large", `${name}: The files may have ${inMegabytes(LIMITS.documentBytes)} at most.`);
      chunks.push(chunk);
    }
    files.push({ name: name === "-" ? "(standard input)" : name, bytes: Buffer.concat(chunks) });
  }
  return files;
}

export async function convert(names: string[], { from, json, ...flags }: Flags): Promise<number> {
  const report = new Report();
  let files: InputFile[] = [];
  try {
    const options = optionsOf(flags);
    files = await readFiles(names);
    const outcomes = (await openImport(files, from, options, report)).into(emptyPolicy());
    await print(printPolicy(outcomes.merge(), json ? "json" : "yaml"));
  } catch (error) {
    if (!isPolicyError(error)) throw error;
    const lines = error.problems.map((problem: FileProblem) =>
      formatProblem(problem, problem.file ?? files.at(-1)?.name),
    );
    throw new Refusal(error.kind, lines.join("\n"));
  }
  for (const note of new Set(report.notes)) console.error(`Note: ${note}`);
  for (const item of report.leftOut) console.error(`Left out: ${item}`);
  return EXIT.done;
}
