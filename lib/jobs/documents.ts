import { on } from "node:events";
import { Worker } from "node:worker_threads";
import { hasCode } from "../base/coded-error";
import { chunksOf } from "../base/collections";
import { Refusal } from "../base/refusal";
import type { Work } from "../base/work";
import type { InputFile } from "../formats/kinds";
import { isWorkbook } from "../formats/table/signature";
import type { Plan } from "../policy/changes";
import { copyPolicy, entityLists, sizeOf, type EntityLists, type Kind, type Policy } from "../policy/model";
import { PolicyError } from "../policy/problems";
import type { Syntax } from "../policy/syntax/source";
import { runJob, type Answer, type JobName, type Terms } from "./document-jobs";
import { LastReading } from "./last-reading";
import { ITEMS_A_PIECE, unpackPlanInSteps } from "./packing";
import { cancellation, inSlices, piecesOf, type Watch } from "./slices";

/** The policy and the files come first, in pieces that are quick to copy. The job comes last. */
export type ToWorker =
  | { kind: Kind; entities: string }
  | { file: number; name: string; piece: Uint8Array }
  | { job: JobName; terms: Terms<JobName> };
export type FromWorker =
  { progress: number } | { answer: unknown } | { refusal: Pick<PolicyError, "kind" | "problems"> };

// Up to these sizes the work takes less than starting a thread.
const MOST_BYTES_INLINE = 50_000;
const MOST_ENTITIES_INLINE = 1000;

interface Given extends Watch {
  policy: Policy;
  files?: InputFile[];
}

/** A small workbook may unpack to a large one. */
const isSmall = (policy: Policy, files: InputFile[]) =>
  sizeOf(policy) <= MOST_ENTITIES_INLINE &&
  files.reduce((sum, { bytes }) => sum + (isWorkbook(bytes) ? Infinity : bytes.length), 0) <= MOST_BYTES_INLINE;

/** Reads and prints whole files. The parsers cannot pause, so a large job gets a thread, and decisions go on. */
export class Documents {
  /** One at a time, since each thread holds a copy of the policy. */
  private queue: Promise<unknown> = Promise.resolve();

  readonly lastReading = new LastReading();

  /** Without a file for the thread, all is done in this one. That suits a command, which has no decisions to keep up. */
  constructor(private readonly workerFile?: string) {}

  async print(policy: Policy, syntax: Syntax): Promise<Uint8Array<ArrayBuffer>> {
    return (await this.run("print", syntax, { policy })).bytes;
  }

  /** The policy that it is then given must not change until the plan is made. */
  planner(bytes: Uint8Array, terms: Terms<"planDocument">): (policy: Policy, watch?: Watch) => Promise<Plan> {
    return async (policy, watch) => {
      const packed = await this.run("planDocument", terms, { ...watch, policy, files: [{ name: "", bytes }] });
      return inSlices(unpackPlanInSteps(packed, policy), watch);
    };
  }

  /** Works on the policy as it is at this call. */
  run<Name extends JobName>(
    job: Name,
    terms: Terms<Name>,
    { policy, files = [], ...watch }: Given,
  ): Promise<Answer<Name>> {
    const { workerFile } = this;
    if (!workerFile || isSmall(policy, files))
      return runJob(job, { policy: copyPolicy(policy), files, onProgress() {} }, terms);
    watch.onProgress?.(0);
    const entities = entityLists(policy);
    const answered = this.queue.then(() =>
      runInThread(workerFile, messagesFor(entities, files, { job, terms }), watch),
    );
    this.queue = answered.then(
      () => undefined,
      () => undefined,
    );
    return answered as Promise<Answer<Name>>;
  }
}

async function runInThread(
  workerFile: string,
  messages: Iterable<ToWorker>,
  { signal, onProgress }: Watch,
): Promise<unknown> {
  if (signal?.aborted) throw cancellation();
  const worker = new Worker(workerFile);
  try {
    const replies = on(worker, "message", { signal }) as AsyncIterable<[FromWorker]>;
    await inSlices(sendInSteps(worker, messages), { signal });
    for await (const [reply] of replies) {
      if ("answer" in reply) return reply.answer;
      if ("refusal" in reply) throw new PolicyError(reply.refusal.kind, reply.refusal.problems);
      onProgress?.(reply.progress);
    }
  } catch (error) {
    if (hasCode(error, "ERR_WORKER_OUT_OF_MEMORY"))
      throw new Refusal("too_large", "This server has too little memory for a file or a policy of this size.");
    throw signal?.aborted ? cancellation() : error;
  } finally {
    await worker.terminate();
  }
}

function* messagesFor(entities: EntityLists, files: InputFile[], job: ToWorker): Iterable<ToWorker> {
  for (const [file, { name, bytes }] of files.entries()) {
    // Each is a copy, since a view would take its whole buffer along.
    for (const piece of piecesOf(bytes)) yield { file, name, piece: new Uint8Array(piece) };
  }
  for (const [kind, ofKind] of entities)
    for (const piece of chunksOf(ofKind, ITEMS_A_PIECE)) yield { kind, entities: JSON.stringify(piece) };
  yield job;
}

function* sendInSteps(worker: Worker, messages: Iterable<ToWorker>): Work<void> {
  for (const message of messages) {
    worker.postMessage(message, "piece" in message ? [message.piece.buffer as ArrayBuffer] : []);
    yield 0;
  }
}
