import { setImmediate as nextTurn } from "node:timers/promises";
import { Refusal } from "../base/refusal";
import type { Work } from "../base/work";
import { collectYoungGarbageIfDue } from "./garbage";
import { restForDecisions } from "./rests";

export interface Watch {
  signal?: AbortSignal;
  onProgress?(fraction: number, stage?: Stage): void;
}

/** The stages of a change. Each has a progress of its own. */
export type Stage = "reading" | "comparing" | "storing";

export const during = (stage: Stage, { signal, onProgress }: Watch): Watch => ({
  signal,
  onProgress: (fraction) => onProgress?.(fraction, stage),
});

export const cancellation = () => new Refusal("cancelled", "It was cancelled.");

const SLICE_MILLISECONDS = 1;
/** Work that ends this soon delays nobody much. */
const MILLISECONDS_AT_FULL_SPEED = 5;

const waitingForSlice: (() => void)[] = [];

function giveSlice(): void {
  const resume = waitingForSlice.shift();
  if (waitingForSlice.length > 0) setImmediate(giveSlice);
  resume?.();
}

/** One slice runs in each turn of the event loop, however many pieces of long work there are. */
function nextSlice(): Promise<void> {
  return new Promise((resume) => {
    if (waitingForSlice.push(resume) === 1) setImmediate(giveSlice);
  });
}

/** Does long work in short slices, so that other requests are answered in between. */
export async function inSlices<Result>(work: Work<Result>, { signal, onProgress }: Watch = {}): Promise<Result> {
  const workStart = performance.now();
  for (let sliceStart = workStart; ;) {
    const step = work.next();
    if (step.done) return step.value;
    const taken = performance.now() - sliceStart;
    if (taken < SLICE_MILLISECONDS) continue;
    onProgress?.(step.value);
    if (sliceStart - workStart > MILLISECONDS_AT_FULL_SPEED) await restForDecisions(taken);
    await nextSlice();
    collectYoungGarbageIfDue();
    if (signal?.aborted) throw cancellation();
    sliceStart = performance.now();
  }
}

const CHUNK_LENGTH = 32 * 1024;

/** Gathers small pieces of text for a stream, and lets other things run in between. An empty piece is only such a pause. */
export async function* inChunks<Piece extends string | Uint8Array>(
  pieces: Iterable<Piece> | AsyncIterable<Piece>,
): AsyncIterable<Piece | string> {
  let text = "";
  for await (const piece of pieces) {
    if (piece === "") await nextTurn();
    if (typeof piece === "string") {
      text += piece;
      if (text.length < CHUNK_LENGTH) continue;
    }
    yield typeof piece === "string" ? text : piece;
    text = "";
    await nextTurn();
  }
  if (text) yield text;
}

const BYTES_A_PIECE = 1 << 18;

/** Views of some bytes, each quick to copy or send. There is always one at least. */
export function* piecesOf<Bytes extends Uint8Array>(bytes: Bytes): Iterable<Bytes> {
  for (let start = 0; start === 0 || start < bytes.length; start += BYTES_A_PIECE)
    yield bytes.subarray(start, start + BYTES_A_PIECE) as Bytes;
}
