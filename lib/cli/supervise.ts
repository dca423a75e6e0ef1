import { spawn } from "node:child_process";
import { once } from "node:events";
import type { InputFile } from "../formats/kinds";
import { lengthOf, mayExpand } from "../jobs/file-sizes";
import { HEAP_BYTES, tooLittleMemory } from "../jobs/heap";
import {
  endWithParent,
  heapFlags,
  helperEnvironment,
  isHelper,
  OUT_OF_MEMORY,
  ranOutOfMemory,
} from "../jobs/helper-process";

/** The densest files take about this many times their length to read and compile. */
const MOST_HEAP_A_BYTE = 400;

if (isHelper()) endWithParent();

export const mayExhaustHeap = (files: InputFile[]) =>
  !isHelper() && (lengthOf(files) * MOST_HEAP_A_BYTE > HEAP_BYTES || files.some(mayExpand));

/**
 * Nothing can catch running out of heap. So this runs the whole command again in another process, and ends as that
 * does, or says in a line that it had too little memory. It takes what has been read of standard input.
 */
export async function runSupervised(input: Uint8Array | undefined): Promise<never> {
  const command = spawn(process.execPath, [...heapFlags(), ...process.argv.slice(1)], {
    env: helperEnvironment(),
    stdio: [input ? "pipe" : "inherit", "inherit", "pipe"],
  });
  command.stdin?.on("error", () => undefined).end(input);
  let lastWords = "";
  command.stderr?.setEncoding("utf8").on("data", (text: string) => {
    const start = lastWords ? 0 : (OUT_OF_MEMORY.exec(text)?.index ?? text.length);
    process.stderr.write(text.slice(0, start));
    lastWords += text.slice(start);
  });
  const [exitCode] = await once(command, "close");
  const hasFinished = exitCode !== null && exitCode <= 2;
  if (!hasFinished && ranOutOfMemory(command, lastWords)) throw tooLittleMemory("input of this size");
  await new Promise((resolve) => process.stderr.write(lastWords, resolve));
  process.exit(exitCode ?? 2);
}
