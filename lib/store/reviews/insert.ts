import type { Engine } from "../../engine/engine";
import { emptyPolicy } from "../../policy/model";
import type { Transaction } from "../database";
import { followedOf } from "../followed";
import type { Prisma } from "../generated/client";
import { lockLog, withPolicyLock } from "../locks";
import { readHeadHash, type Actor } from "../log";
import { queueMail } from "../mail";
import { policyChangesOf, readLog } from "../read-log";
import type { Store } from "../store";
import { insertRows } from "../tables/bulk";
import { followInReviews } from "./follow";
import { logReview } from "./log";
import type { Review, ReviewRole } from "./records";
import { readTallies, recount } from "./tallies";

const MANY_ITEMS = 10_000;

export interface Frozen {
  review: Omit<Prisma.ReviewCreateManyInput, "revision" | "headHash" | "sequence">;
  roles: ReviewRole[];
  items: Prisma.ReviewItemCreateManyInput[];
  note: string;
  /** Happens under the log's lock, and may throw to store nothing. */
  alongside?(transaction: Transaction): Promise<void>;
}

/** Only withdrawals can have come between, and they rename nothing, so no earlier policy is needed. */
async function followSince(transaction: Transaction, reviewId: string, revision: number): Promise<void> {
  for await (const entry of readLog(transaction, { after: revision })) {
    const changes = await policyChangesOf(entry.changes);
    const policy = emptyPolicy();
    for (const { kind, before } of changes) if (kind === "user" && before) policy.user.set(before.id, before);
    await followInReviews(transaction, followedOf(policy, { changes }, entry.revision ?? revision), reviewId);
  }
}

/**
 * Freezes a review at the latest revision. Like a large commit, it makes other changes wait while it is stored, and
 * lets revocations go on.
 */
export function insertReview(
  { db, live }: Store,
  actor: Actor,
  freeze: (transaction: Transaction, engine: Engine, revision: number) => Promise<Frozen>,
): Promise<Review> {
  return withPolicyLock(db, async (transaction) => {
    await live.catchUp(transaction);
    const { revision } = live;
    const { review, roles, items, note, alongside } = await freeze(transaction, await live.snapshot(), revision);
    await transaction.review.create({ data: { ...review, revision, headHash: "", sequence: 0 } });
    await insertRows(transaction, "ReviewRole", roles);
    await insertRows(transaction, "ReviewItem", items);
    // Until the planner knows of so many new rows, it would sort them all for each page.
    if (items.length > MANY_ITEMS) await transaction.$executeRaw`ANALYZE "ReviewItem"`;
    await recount(transaction, review.id);

    await lockLog(transaction);
    await actor.confirm?.(transaction);
    await alongside?.(transaction);
    await followSince(transaction, review.id, revision);
    const where = { id: review.id };
    const started = await transaction.review.update({ where, data: { headHash: await readHeadHash(transaction) } });
    const sequence = await logReview(transaction, actor, "review.start", null, started, note);
    const tallies = await readTallies(transaction, review.id);
    await queueMail(
      transaction,
      tallies.map(({ reviewer }) => ({ kind: "review", id: review.id, reviewer, isReminder: false })),
    );
    return transaction.review.update({ where, data: { sequence } });
  });
}
