// Each reviewer's progress is kept as counts, so that a large review's pages are as quick as a small one's.
import type { Transaction } from "../database";
import type { ItemFilter, ItemRow, ReviewTally } from "./records";

export function readTallies(db: Transaction, reviewId: string): Promise<ReviewTally[]> {
  return db.reviewTally.findMany({ where: { reviewId }, orderBy: { reviewer: "asc" } });
}

export async function readTotals(db: Transaction, reviewIds: string[]) {
  const where = { reviewId: { in: reviewIds } };
  const sums = await db.reviewTally.groupBy({ by: "reviewId", where, _sum: { kept: true, revoked: true } });
  return new Map(sums.map(({ reviewId, _sum }) => [reviewId, { kept: _sum.kept ?? 0, revoked: _sum.revoked ?? 0 }]));
}

/** In the reviews that are open. */
export function readTalliesOf(db: Transaction, reviewers: string[]) {
  return db.reviewTally.findMany({
    where: { reviewer: { in: reviewers }, review: { status: "open" } },
    include: { review: true },
  });
}

export async function recount(transaction: Transaction, reviewId: string): Promise<void> {
  await transaction.reviewTally.deleteMany({ where: { reviewId } });
  await transaction.$executeRaw`
    INSERT INTO "ReviewTally" ("reviewId", reviewer, items, kept, revoked)
    SELECT "reviewId", reviewer, count(*), count(*) FILTER (WHERE decision = 'keep'), count(*) FILTER (WHERE decision = 'revoke')
    FROM "ReviewItem" WHERE "reviewId" = ${reviewId} GROUP BY 1, 2`;
}

/** Takes the items as they were before this decision. */
export async function countDecisions(transaction: Transaction, items: ItemRow[], decision: "keep" | "revoke") {
  for (const reviewer of new Set(items.map((item) => item.reviewer))) {
    const theirs = items.filter((item) => item.reviewer === reviewer);
    const change = (kind: string) => ({
      increment: (kind === decision ? theirs.length : 0) - theirs.filter((item) => item.decision === kind).length,
    });
    const where = { reviewId: theirs[0]?.reviewId, reviewer };
    await transaction.reviewTally.updateMany({ where, data: { kept: change("keep"), revoked: change("revoke") } });
  }
}

/** As countItems would, for a filter that has no more than these. */
export async function countByTallies(db: Transaction, { reviewId, reviewer, decision }: ItemFilter): Promise<number> {
  const { _sum } = await db.reviewTally.aggregate({
    where: { reviewId, reviewer },
    _sum: { items: true, kept: true, revoked: true },
  });
  const keep = _sum.kept ?? 0;
  const revoke = _sum.revoked ?? 0;
  const all = _sum.items ?? 0;
  return decision === undefined ? all : { keep, revoke, undecided: all - keep - revoke }[decision];
}

/** Once a review is closed, an id may pass to someone else. */
export async function keepReviewersNames(transaction: Transaction, reviewId: string): Promise<void> {
  await transaction.$executeRaw`
    UPDATE "ReviewTally" SET name = "User".name FROM "User" WHERE "User".id = reviewer AND "reviewId" = ${reviewId}`;
}
