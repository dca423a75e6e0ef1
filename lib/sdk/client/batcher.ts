import { isRecord } from "../../base/json";
import type { Decision } from "../../engine/request";
import { AccessError, unexpectedAnswer } from "./access-error";
import type { Connection } from "./connection";

interface Question {
  json: string;
  wantsReason: boolean;
  resolve(decision: Decision): void;
  reject(error: unknown): void;
}

/** A character takes three bytes at most, and the server takes 1 MB. */
const LARGEST_BATCH = { questions: 1000, characters: 330_000 };

function batchesOf(questions: Question[]): Question[][] {
  const batches: Question[][] = [];
  let batch: Question[] = [];
  let characters = Infinity;
  for (const question of questions) {
    characters += question.json.length;
    if (characters > LARGEST_BATCH.characters || batch.length === LARGEST_BATCH.questions) {
      batch = [];
      batches.push(batch);
      characters = question.json.length;
    }
    batch.push(question);
  }
  return batches;
}

/** Sends the questions that are asked before the caller next waits as one request. No answer is ever kept. */
export class Batcher {
  private waiting: Question[] = [];

  constructor(private readonly connection: Connection) {}

  ask(json: string, wantsReason: boolean): Promise<Decision> {
    if (this.waiting.length === 0) queueMicrotask(() => void this.sendWaiting());
    return new Promise((resolve, reject) => this.waiting.push({ json, wantsReason, resolve, reject }));
  }

  /** One batch after another, so that none uses up its time in the server's queue. */
  private async sendWaiting(): Promise<void> {
    const batches = batchesOf(this.waiting);
    this.waiting = [];
    let outage: AccessError | undefined;
    for (const batch of batches) {
      try {
        if (outage) throw outage;
        const answers = await this.send(batch);
        batch.forEach((question, index) => settle(question, answers[index]));
      } catch (error) {
        for (const { reject } of batch) reject(error);
        if (error instanceof AccessError && error.kind === "unavailable") outage = error;
      }
    }
  }

  private async send(batch: Question[]): Promise<unknown[]> {
    const query = batch.some(({ wantsReason }) => wantsReason) ? "?explain=reason" : "";
    const items = batch.map(({ json }) => json).join();
    const post = async (endpoint: string, body: string) =>
      (await this.connection.call({ method: "POST", path: `/access/v1/${endpoint}${query}`, body })).body;
    if (batch.length === 1) return [await post("evaluation", items)];
    const answer = await post("evaluations", `{"evaluations":[${items}]}`);
    const answers = isRecord(answer) ? answer.evaluations : undefined;
    if (!Array.isArray(answers) || answers.length !== batch.length) throw unexpectedAnswer("one decision a request");
    return answers;
  }
}

/** A faulty question fails alone, and just as it would have outside a batch. */
function settle({ resolve, reject }: Question, answer: unknown): void {
  if (!isRecord(answer) || typeof answer.decision !== "boolean") return reject(unexpectedAnswer("a decision"));
  const decision = answer as unknown as Decision;
  const fault = decision.context?.error;
  if (!fault) return resolve(decision);
  reject(
    new AccessError("refused", `FA-RBAC answered ${fault.status}: ${fault.message}`, { httpStatus: fault.status }),
  );
}
