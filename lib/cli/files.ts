import { once } from "node:events";
import { createReadStream } from "node:fs";
import { Engine } from "../engine/engine";
import { readCircumstances } from "../engine/read-circumstances";
import { readPolicy } from "../policy/document/read";
import { LIMITS } from "../policy/limits";
import { formatProblem, isPolicyError, PolicyError, type Problem } from "../policy/problems";
import { decodeText } from "../policy/syntax/decode";
import { DOCUMENT_TOO_LARGE, readSource, type Source } from "../policy/syntax/source";
import { Refusal } from "../store/refusal";
import { inChunks } from "../store/slices";
import { messageOf } from "../text/phrases";

export const EXIT = { done: 0, findings: 1, badInput: 2 } as const;

const FILE_FAULTS: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

/** "-" is standard input. */
export async function* streamOf(file: string): AsyncIterable<Buffer> {
  try {
    yield* file === "-" ? process.stdin : createReadStream(file, { highWaterMark: 1 << 20 });
  } catch (error) {
    throw new Refusal(
      "unreadable",
      `Cannot read ${file}: ${FILE_FAULTS[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error)}.`,
    );
  }
}

/** Runs something on a file's content. Problems in it come back with the file's name before them. */
export async function withBytes<Result>(file: string, work: (bytes: Buffer) => Result): Promise<Awaited<Result>> {
  try {
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of streamOf(file)) {
      if ((size += chunk.length) > LIMITS.documentBytes)
        throw new PolicyError("too_large", [{ path: "", message: DOCUMENT_TOO_LARGE }]);
      chunks.push(chunk);
    }
    return await work(Buffer.concat(chunks));
  } catch (error) {
    if (!isPolicyError(error)) throw error;
    const lines = error.problems.map((problem: Problem) =>
      formatProblem(problem, file === "-" ? "(standard input)" : file),
    );
    throw new Refusal(error.kind, lines.join("\n"), { errors: error.problems });
  }
}

export function withText<Result>(file: string, work: (text: string) => Result): Promise<Awaited<Result>> {
  return withBytes(file, (bytes) => work(decodeText(bytes)));
}

export function withSource<Result>(file: string, work: (source: Source) => Result): Promise<Awaited<Result>> {
  return withText(file, (text) => work(readSource(text)));
}

/** With an instant, the engine's clock stands still at it. */
export async function loadEngine(file: string, at?: string): Promise<Engine> {
  const circumstances = readCircumstances({ at });
  if (typeof circumstances === "string") throw new Refusal("invalid", `--${circumstances}`);
  return new Engine(await withSource(file, readPolicy), () => circumstances.at ?? Date.now());
}

export async function print(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, "drain");
}

export async function printPieces(pieces: Iterable<string>): Promise<void> {
  for await (const chunk of inChunks(pieces)) await print(chunk);
}

export const printJson = (value: unknown) => print(`${JSON.stringify(value, null, 2)}\n`);
export const printLines = (lines: string[]) => print(`${lines.join("\n")}\n`);
