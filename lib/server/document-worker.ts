// The entry point of a process that Documents starts for one job, and ends once it has the answer.
import { constants, setPriority } from "node:os";
import { runJob } from "../jobs/document-jobs";
import type { FromWorker, ToWorker } from "../jobs/document-process";
import { endWithParent } from "../jobs/helper-process";
import { emptyPolicy, put } from "../policy/model";
import { isPolicyError } from "../policy/problems";

endWithParent();

try {
  // So that decisions get a core first.
  setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
} catch {
  // The server runs at a lower priority already.
}

const policy = emptyPolicy();
const received: { name: string; pieces: Uint8Array[] }[] = [];

const reply = (message: FromWorker) => process.send?.(message);

process.on("message", async (message: ToWorker) => {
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
