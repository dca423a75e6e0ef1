import { fingerprint } from "../../base/fingerprint";
import { toStorable } from "../../base/text/unicode";
import type { Transaction } from "../database";
import type { DirectoryProblem } from "../generated/client";

export type { DirectoryProblem };

const MOST_PROBLEMS = 1000;
/** Of the new problems, about one in this many clears the oldest away. */
const PRUNING_ODDS = 20;

/** Keeps a refusal, or a value that did not fit. The same one again is only counted. */
export async function recordProblem(
  db: Transaction,
  { status, request, message, actor }: Pick<DirectoryProblem, "status" | "request" | "message" | "actor">,
): Promise<void> {
  const id = fingerprint([status, request, message]);
  const latest = { actor: toStorable(actor), lastAt: new Date() };
  const { times } = await db.directoryProblem.upsert({
    where: { id },
    create: { id, status, request: toStorable(request), message: toStorable(message), times: 1, ...latest },
    update: { times: { increment: 1 }, ...latest },
  });
  if (times > 1 || Math.random() * PRUNING_ODDS >= 1) return;
  await db.$executeRaw`
    DELETE FROM "DirectoryProblem"
    WHERE "lastAt" < (SELECT "lastAt" FROM "DirectoryProblem" ORDER BY "lastAt" DESC OFFSET ${MOST_PROBLEMS} LIMIT 1)`;
}

/** The latest first. */
export function readProblems(db: Transaction): Promise<DirectoryProblem[]> {
  return db.directoryProblem.findMany({ orderBy: { lastAt: "desc" }, take: MOST_PROBLEMS });
}

const MOST_ENTRIES = 500;

/** The latest of the log's entries that the directory made. */
export function readDirectoryEntries(db: Transaction) {
  return db.logEntry.findMany({
    where: { OR: [{ action: { startsWith: "directory.user." } }, { action: { startsWith: "directory.group." } }] },
    select: { sequence: true, at: true, actor: true, action: true, note: true },
    orderBy: { sequence: "desc" },
    take: MOST_ENTRIES,
  });
}
