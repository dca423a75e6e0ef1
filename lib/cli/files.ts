import { isUtf8 } from "node:buffer";
import { once } from "node:events";
import { createReadStream, statSync } from "node:fs";
import { Refusal } from "../base/refusal";
import { messageOf } from "../base/text/phrases";
import { Engine } from "../engine/engine";
import { readCircumstances } from "../engine/read-circumstances";
import type { InputFile } from "../formats/kinds";
import { Report, type FileProblem } from "../formats/report";
import { inChunks } from "../jobs/slices";
import { readPolicy } from "../policy/document/read";
import { inMegabytes, LIMITS } from "../policy/limits";
import { formatProblem, isPolicyError } from "../policy/problems";
import { decodeText } from "../policy/syntax/decode";
import { readSource, type Source } from "../policy/syntax/source";
import { mayExhaustHeap, runSupervised } from "./supervise";

export const EXIT = { done: 0, findings: 1, badInput: 2 } as const;

const FILE_FAULTS: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

/** "-" is standard input. */
export async function* readChunks(file: string): AsyncIterable<Buffer> {
  try {
    yield* file === "-" ? process.stdin : createReadStream(file, { highWaterMark: 1 << 20 });
  } catch (error) {
    throw new Refusal(
      "unreadable",
      `Cannot read ${file}: ${FILE_FAULTS[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error)}.`,
    );
  }
}

let standardInput: Buffer | undefined;
/** Whether another process could read the same input. It could not from a named pipe. */
let isRepeatable = true;

/** Runs something on the content of some files. Problems in it come back with their file's name before them. */
export async function withFiles<Result>(
  names: string[],
  work: (files: InputFile[]) => Result,
): Promise<Awaited<Result>> {
  const files: InputFile[] = [];
  let size = 0;
  for (const given of names) {
    const name = given === "-" ? "(standard input)" : given;
    const chunks = [] as Buffer[];
    for await (const chunk of readChunks(given)) {
      if ((size += chunk.length) > LIMITS.documentBytes)
        throw new Refusal("too_large", `${name}: The input may have ${inMegabytes(LIMITS.documentBytes)} at most.`);
      chunks.push(chunk);
    }
    const bytes = Buffer.concat(chunks);
    files.push({ name, bytes });
    if (given === "-") standardInput = bytes;
    else isRepeatable &&= statSync(given).isFile() && !given.startsWith("/dev/");
  }
  if (isRepeatable && mayExhaustHeap(files)) await runSupervised(standardInput);
  try {
    return await work(files);
  } catch (error) {
    if (!isPolicyError(error)) throw error;
    const lines = error.problems.map((problem: FileProblem) =>
      formatProblem(problem, problem.file ?? files.at(-1)!.name),
    );
    throw new Refusal(error.kind, lines.join("\n"), { errors: error.problems });
  }
}

export function printRemarks({ notes, leftOut }: Report): void {
  for (const note of new Set(notes)) console.error(`Note: ${note}`);
  for (const item of leftOut) console.error(`Left out: ${item}`);
}

export interface DocumentFlags {
  encoding?: string;
}

export function withSource<Result>(file: string, { encoding }: DocumentFlags, work: (source: Source) => Result) {
  return withFiles([file], async (files) => {
    const { bytes } = files[0]!;
    const report = new Report();
    // The tables of code pages are slow to load.
    const text =
      isUtf8(bytes) && !encoding
        ? decodeText(bytes)
        : (await import("../formats/encoding")).decodeFile(bytes, { encoding }, report);
    printRemarks(report);
    try {
      return await work(readSource(text));
    } catch (error) {
      (await import("../formats/wrong-format")).refuseAsDocument(files[0]!);
      throw error;
    }
  });
}

/** With an instant, the engine's clock stands still at it. */
export async function loadEngine(file: string, { at, encoding }: DocumentFlags & { at?: string }): Promise<Engine> {
  const circumstances = readCircumstances({ at });
  if (typeof circumstances === "string") throw new Refusal("invalid", `--${circumstances}`);
  return new Engine(await withSource(file, { encoding }, readPolicy), () => circumstances.at ?? Date.now());
}

export async function print(text: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, "drain");
}

export async function printPieces(pieces: Iterable<string>): Promise<void> {
  for await (const chunk of inChunks(pieces)) await print(chunk);
}

export const printJson = (value: unknown) => print(`${JSON.stringify(value, null, 2)}\n`);
export const printLines = (lines: string[]) => print(`${lines.join("\n")}\n`);
