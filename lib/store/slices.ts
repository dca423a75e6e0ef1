import { setImmediate as nextTurn } from "node:timers/promises";
import type { Work } from "../text/work";
import { Refusal } from "./refusal";

export interface Watch {
  signal?: AbortSignal;
  onProgress?(fraction: number): void;
}

const SLICE_MILLISECONDS = 1;

/** Does long work in short slices, so that decisions are answered in between. */
export async function inSlices<Result>(work: Work<Result>, { signal, onProgress }: Watch = {}): Promise<Result> {
  for (let sliceStart = performance.now(); ;) {
    const step = work.next();
    if (step.done) return step.value;
    if (performance.now() - sliceStart < SLICE_MILLISECONDS) continue;
    onProgress?.(step.value);
    await nextTurn();
    if (signal?.aborted) throw new Refusal("unavailable", "It was cancelled.");
    sliceStart = performance.now();
  }
}

const CHUNK_LENGTH = 32 * 1024;

/** Gathers small pieces of text for a stream, and lets other things run between its chunks. */
export async function* inChunks<Piece extends string | Uint8Array>(
  pieces: Iterable<Piece> | AsyncIterable<Piece>,
): AsyncIterable<Piece | string> {
  let text = "";
  for await (const piece of pieces) {
    if (typeof piece === "string" && (text += piece).length < CHUNK_LENGTH) continue;
    yield typeof piece === "string" ? text : piece;
    text = "";
    await nextTurn();
  }
  if (text) yield text;
}
