// The entry point of a thread that Documents starts for one job.
import { constants, setPriority } from "node:os";
import { parentPort } from "node:worker_threads";
import { isRecord } from "../base/json";
import { runJob } from "../jobs/document-jobs";
import type { FromWorker, ToWorker } from "../jobs/documents";
import { emptyPolicy, put } from "../policy/model";
import { isPolicyError } from "../policy/problems";

// So that decisions get a core first. Elsewhere than on Linux, this would lower the whole process.
if (process.platform === "linux") {
  try {
    setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // The server runs at a lower priority already.
  }
}

const policy = emptyPolicy();
const received: { name: string; pieces: Uint8Array[] }[] = [];

/** They are handed over, not copied. */
function buffersIn(value: unknown): ArrayBuffer[] {
  if (value instanceof Uint8Array) return [value.buffer as ArrayBuffer];
  return isRecord(value) ? Object.values(value).flatMap(buffersIn) : [];
}

const reply = (message: FromWorker) => parentPort!.postMessage(message, [...new Set(buffersIn(message))]);

parentPort!.on("message", async (message: ToWorker) => {
  if ("entities" in message) {
    for (const entity of JSON.parse(message.entities)) put(policy, message.kind, entity);
  } else if ("piece" in message) {
    (received[message.file] ??= { name: message.name, pieces: [] }).pieces.push(message.piece);
  } else {
    const files = received.splice(0).map(({ name, pieces }) => ({ name, bytes: Buffer.concat(pieces) }));
    const onProgress = (progress: number) => reply({ progress });
    try {
      reply({ answer: await runJob(message.job, { policy, files, onProgress }, message.terms) });
    } catch (error) {
      if (!isPolicyError(error)) throw error;
      reply({ refusal: { kind: error.kind, problems: error.problems } });
    }
  }
});
