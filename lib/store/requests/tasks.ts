import { quote } from "../../base/text/phrases";
import { formatInstant } from "../../rules/instant";
import type { Transaction } from "../database";
import type { CompletedTask } from "../generated/client";
import { appendToLog, loggedChange, type Actor } from "../log";

export async function findCompletedTask(db: Transaction, name: string): Promise<CompletedTask | undefined> {
  return (await db.completedTask.findUnique({ where: { name } })) ?? undefined;
}

/** Of the tasks that these requests name. */
export async function findCompletedAmong(db: Transaction, requests: { task: string | null }[]): Promise<Set<string>> {
  const names = JSON.stringify([...new Set(requests.flatMap(({ task }) => task ?? []))]);
  if (names === "[]") return new Set();
  const found = await db.$queryRaw<{ name: string }[]>`
    SELECT name FROM "CompletedTask" WHERE name IN (SELECT json_array_elements_text(${names}::json))`;
  return new Set(found.map(({ name }) => name));
}

/** Call it under the log's lock. */
export async function markCompleted(transaction: Transaction, actor: Actor, name: string, now: number): Promise<void> {
  await transaction.completedTask.create({ data: { name, completedAt: new Date(now), actor: actor.label } });
  const changes = [loggedChange("task", [name], null, { name, completedAt: formatInstant(now) })];
  await appendToLog(transaction, { actor, action: "task.complete", note: `The task ${quote(name)}.`, changes });
}
