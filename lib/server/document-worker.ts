// The entry point of a thread that Documents starts for one job.
import { parentPort } from "node:worker_threads";
import { ITEMS_A_PIECE, plannerFor, type FromWorker, type Job, type ToWorker } from "../api/documents";
import { printPolicy } from "../policy/document/write";
import { emptyPolicy, put } from "../policy/model";
import { isPolicyError } from "../policy/problems";
import { chunksOf } from "../text/collections";

const policy = emptyPolicy();

function answer(job: Job): FromWorker {
  if ("print" in job) return { document: new TextEncoder().encode(printPolicy(policy, job.print)) };
  try {
    const { changes } = plannerFor(job.plan)(policy);
    return { changes: Array.from(chunksOf(changes, ITEMS_A_PIECE), (piece) => JSON.stringify(piece)) };
  } catch (error) {
    if (!isPolicyError(error)) throw error;
    return { refusal: { kind: error.kind, problems: error.problems } };
  }
}

parentPort!.on("message", (message: ToWorker) => {
  if ("entities" in message) {
    for (const entity of JSON.parse(message.entities)) put(policy, message.kind, entity);
  } else {
    const result = answer(message);
    parentPort!.postMessage(result, "document" in result ? [result.document.buffer] : []);
  }
});
