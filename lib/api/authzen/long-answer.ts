import { Refusal } from "../../base/refusal";
import type { Work } from "../../base/work";
import type { Engine } from "../../engine/engine";
import { cancellation, inSlices } from "../../jobs/slices";
import { inMegabytes, LIMITS } from "../../policy/limits";
import type { DecisionService } from "../service";
import type { Moment } from "./decide";

// What batches and searches share: they pause, so that no single decision waits for them.

const CHARACTERS_A_PIECE = 32 * 1024;

/** A JSON list that may grow long. It is kept as bytes, outside the heap, in pieces that are quick to send. */
export class JsonList {
  private readonly pieces: Buffer[] = [];
  private text = "";
  private length = 0;

  add(json: string): void {
    this.text += this.length === 0 ? json : `,${json}`;
    this.length += json.length + 1;
    if (this.length > LIMITS.documentBytes)
      throw new Refusal("too_large", `An answer may have ${inMegabytes(LIMITS.documentBytes)} at most. Ask in parts.`);
    if (this.text.length < CHARACTERS_A_PIECE) return;
    this.pieces.push(Buffer.from(this.text));
    this.text = "";
  }

  /** The whole answer, given what stands before and after the list. */
  between(before: string, after: string): Buffer[] {
    if (this.pieces.length === 0) return [Buffer.from(`${before}[${this.text}]${after}`)];
    return [Buffer.from(`${before}[`), ...this.pieces, Buffer.from(`${this.text}]${after}`)];
  }
}

export interface LongWork<Result> {
  /** It must have no effects, since it may be started twice. */
  workInSteps(moment: Moment): Work<Result>;
  /** An engine that never changes, and decides this work as the live one does at this call. */
  copyEngine(): Promise<Engine>;
  isAbandoned(): boolean;
}

/**
 * Does the work on one revision, at one instant. A commit never waits for it.
 * If one lands during a pause, the work starts again, on a copy of that newer policy.
 */
export async function atOneRevision<Result>(
  { store: { live } }: DecisionService,
  { workInSteps, copyEngine, isAbandoned }: LongWork<Result>,
): Promise<{ result: Result; revision: number }> {
  function* attemptInSteps(moment: Moment): Work<{ result: Result; revision: number } | undefined> {
    const work = workInSteps(moment);
    for (;;) {
      if (isAbandoned()) throw cancellation();
      if (moment.engine === live.engine && moment.revision !== live.revision) return undefined;
      const step = work.next();
      if (step.done) return { result: step.value, revision: moment.revision };
      yield step.value;
    }
  }
  let done = await inSlices(attemptInSteps({ engine: live.engine, revision: live.revision, at: Date.now() }));
  while (!done) {
    const { revision } = live;
    const at = Date.now();
    done = await inSlices(attemptInSteps({ engine: await copyEngine(), revision, at }));
  }
  return done;
}
