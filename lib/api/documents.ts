import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { Change, Plan } from "../policy/changes";
import { printPolicy } from "../policy/document/write";
import { KINDS, type Entities, type Kind, type Policy } from "../policy/model";
import { PolicyError } from "../policy/problems";
import { decodeText } from "../policy/syntax/decode";
import { readSource, type Syntax } from "../policy/syntax/source";
import { importPlanner } from "../store/import-policy";
import { inSlices } from "../store/slices";
import { chunksOf } from "../text/collections";
import type { Work } from "../text/work";

export interface Upload {
  bytes: Uint8Array;
  syntax?: Syntax;
  merge: boolean;
}

export type Job = { print: Syntax } | { plan: Upload };

/** Entities and changes cross between threads as small pieces of JSON, which can be written and read in slices. */
export type ToWorker = { kind: Kind; entities: string } | Job;
export type FromWorker =
  { document: Uint8Array<ArrayBuffer> } | { changes: string[] } | { refusal: Pick<PolicyError, "kind" | "problems"> };

export const ITEMS_A_PIECE = 100;

// Up to these sizes the work takes less than starting a thread.
const MOST_BYTES_INLINE = 50_000;
const MOST_ENTITIES_INLINE = 1000;

export const plannerFor = ({ bytes, syntax, merge }: Upload) =>
  importPlanner(readSource(decodeText(bytes), syntax), merge);

/** Reads and prints whole documents. The parsers cannot pause, so a large one gets a thread, and decisions go on. */
export class Documents {
  /** One at a time, since each thread holds a copy of the policy. */
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly workerFile: string) {}

  /** Prints the policy as it is at this call. */
  async print(policy: Policy, syntax: Syntax): Promise<Uint8Array<ArrayBuffer>> {
    if (KINDS.reduce((sum, kind) => sum + policy[kind].size, 0) <= MOST_ENTITIES_INLINE)
      return new TextEncoder().encode(printPolicy(policy, syntax));
    return (await this.inThread<{ document: Uint8Array<ArrayBuffer> }>(policy, { print: syntax })).document;
  }

  planner(upload: Upload): (policy: Policy) => Plan | Promise<Plan> {
    if (upload.bytes.length <= MOST_BYTES_INLINE) return plannerFor(upload);
    return async (policy) => {
      const { changes } = await this.inThread<{ changes: string[] }>(policy, { plan: upload });
      return { changes: await inSlices(readChanges(changes)) };
    };
  }

  private inThread<Answer extends FromWorker>(policy: Policy, job: Job): Promise<Answer> {
    const entities = KINDS.map((kind): [Kind, Entities[Kind][]] => [kind, [...policy[kind].values()]]);
    const answered = this.queue.then(async () => {
      const worker = new Worker(this.workerFile);
      worker.unref();
      try {
        const [[answer]] = await Promise.all([
          once(worker, "message") as Promise<[FromWorker]>,
          inSlices(send(worker, entities, job)),
        ]);
        if ("refusal" in answer) throw new PolicyError(answer.refusal.kind, answer.refusal.problems);
        return answer as Answer;
      } finally {
        await worker.terminate();
      }
    });
    this.queue = answered.then(
      () => undefined,
      () => undefined,
    );
    return answered;
  }
}

function* send(worker: Worker, entities: [Kind, Entities[Kind][]][], job: Job): Work<void> {
  for (const [kind, ofKind] of entities) {
    for (const piece of chunksOf(ofKind, ITEMS_A_PIECE)) {
      worker.postMessage({ kind, entities: JSON.stringify(piece) } satisfies ToWorker);
      yield 0;
    }
  }
  worker.postMessage(job);
}

function* readChanges(pieces: string[]): Work<Change[]> {
  const changes: Change[] = [];
  for (const piece of pieces) {
    changes.push(...(JSON.parse(piece) as Change[]));
    yield 0;
  }
  return changes;
}
