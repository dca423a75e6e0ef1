import { chunksOf } from "../base/collections";
import { Refusal } from "../base/refusal";
import type { InputFile } from "../formats/kinds";
import type { Plan } from "../policy/changes";
import { LIMITS, MEGABYTE } from "../policy/limits";
import { copyPolicy, entityLists, sizeOf, type EntityLists, type Policy } from "../policy/model";
import type { Syntax } from "../policy/syntax/source";
import { runJob, type Answer, type JobName, type Terms } from "./document-jobs";
import { runInProcess, type ToWorker } from "./document-process";
import { lengthOf, mayExpand } from "./file-sizes";
import { LastReading } from "./last-reading";
import { ITEMS_A_PIECE, unpackPlanInSteps } from "./packing";
import { inSlices, piecesOf, type Watch } from "./slices";
import { Turns } from "./turns";

// Up to these sizes the work takes less than starting a process.
const MOST_BYTES_INLINE = 50_000;
const MOST_ENTITIES_INLINE = 1000;

/** A list of leavers must not wait until a long import has been stored. */
const MOST_BYTES_OUT_OF_TURN = MEGABYTE;
/** Files wait outside the heap, but in memory. */
const MOST_BYTES_WAITING = 4 * LIMITS.documentBytes;

interface Given extends Watch {
  policy: Policy;
  files?: InputFile[];
}

const areWithin = (files: InputFile[], bytes: number) => lengthOf(files) <= bytes && !files.some(mayExpand);

/**
 * Reads and prints whole files. The parsers cannot pause, and may need more memory than there is,
 * so a large job gets a process of its own.
 */
export class Documents {
  /** One at a time, since each process holds a copy of the policy. */
  private readonly processes = new Turns(1);
  private readonly uploads = new Turns(1);
  private bytesWaiting = 0;

  readonly lastReading = new LastReading();

  /** Without a file for the process, all is done in this one. That suits a command, which serves nobody else. */
  constructor(private readonly workerFile?: string) {}

  /** For all the work on an upload. The heap has room for one large plan and its preview, so large ones take turns. */
  async inTurn<Result>(files: InputFile[], work: () => Promise<Result>): Promise<Result> {
    if (areWithin(files, MOST_BYTES_OUT_OF_TURN)) return work();
    const bytes = lengthOf(files);
    if (this.bytesWaiting + bytes > MOST_BYTES_WAITING)
      throw new Refusal("unavailable", "Other large files are being read. Try again when they are done.");
    this.bytesWaiting += bytes;
    try {
      return await this.uploads.take(work);
    } finally {
      this.bytesWaiting -= bytes;
    }
  }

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
    if (!workerFile || (sizeOf(policy) <= MOST_ENTITIES_INLINE && areWithin(files, MOST_BYTES_INLINE)))
      return runJob(job, { policy: copyPolicy(policy), files, onProgress() {} }, terms);
    watch.onProgress?.(0);
    const messages = messagesFor(entityLists(policy), files, { job, terms });
    return this.processes.take(() => runInProcess(workerFile, messages, watch)) as Promise<Answer<Name>>;
  }
}

function* messagesFor(entities: EntityLists, files: InputFile[], job: ToWorker): Iterable<ToWorker> {
  for (const [file, { name, bytes }] of files.entries())
    for (const piece of piecesOf(bytes)) yield { file, name, piece };
  for (const [kind, ofKind] of entities)
    for (const piece of chunksOf(ofKind, ITEMS_A_PIECE)) yield { kind, entities: JSON.stringify(piece) };
  yield job;
}
