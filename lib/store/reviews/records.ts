import { containing, type RowRange, type Transaction } from "../database";
import type { FollowUp, Prisma, Review, ReviewItem, ReviewRole, ReviewTally } from "../generated/client";

export type { FollowUp, Review, ReviewItem, ReviewRole, ReviewTally };

/** A rule's holders may be very many, so they are read only where they are wanted. */
export type ItemRow = Omit<ReviewItem, "holders"> & { holders?: string[] };

export async function findReview(db: Transaction, id: string): Promise<Review | undefined> {
  return (await db.review.findUnique({ where: { id } })) ?? undefined;
}

/** Newest first. */
export function readReviews(db: Transaction, where: Partial<Pick<Review, "status">> = {}): Promise<Review[]> {
  return db.review.findMany({ where, orderBy: { sequence: "desc" } });
}

/** Those that are to be repeated, or to have their reviewers reminded, by now. */
export function readDueReviews(db: Transaction, now: Date): Promise<Review[]> {
  return db.review.findMany({ where: { OR: [{ nextAt: { lte: now } }, { status: "open", remindAt: { lte: now } }] } });
}

/** Call it under the log's lock. Each write moves the version on, so that a completion notices it. */
export async function writeReview(transaction: Transaction, id: string, data: Partial<Review> = {}): Promise<void> {
  await transaction.review.update({ where: { id }, data: { ...data, version: { increment: 1 } } });
}

export function readReviewRoles(db: Transaction, reviewId: string, names?: string[]): Promise<ReviewRole[]> {
  return db.reviewRole.findMany({ where: { reviewId, name: names && { in: names } }, orderBy: { name: "asc" } });
}

/** By the role's present name, the start in the log of the latest completed review that covered it. */
export async function readLastReviews(db: Transaction): Promise<Map<string, number>> {
  const rows = await db.$queryRaw<{ name: string; sequence: number }[]>`
    SELECT "trackedName" AS name, max(sequence) AS sequence FROM "ReviewRole" JOIN "Review" ON id = "reviewId"
    WHERE status = 'completed' AND "goneIn" IS NULL GROUP BY 1`;
  return new Map(rows.map(({ name, sequence }) => [name, sequence]));
}

export interface ItemFilter {
  reviewId: string;
  positions?: number[];
  reviewer?: string;
  /** All that this person may decide. */
  decider?: { user?: string; isAdministrator: boolean };
  /** Null finds the items of rules, and of everyone. */
  user?: string | null;
  role?: string;
  decision?: "keep" | "revoke" | "undecided";
  isFlagged?: boolean;
  search?: string;
}

function whereTheirs({ user, isAdministrator }: NonNullable<ItemFilter["decider"]>): Prisma.ReviewItemWhereInput {
  const reviewers = [...(user === undefined ? [] : [user]), ...(isAdministrator ? [""] : [])];
  // With one value, the index also gives the order.
  const reviewer = reviewers.length === 1 ? reviewers[0] : { in: reviewers };
  return {
    reviewer,
    OR: user === undefined ? undefined : [{ user: null }, { user: { not: user } }],
  };
}

function whereOf({ reviewId, positions, reviewer, decider, user, role, decision, isFlagged, search }: ItemFilter) {
  const matches = search ? containing(search) : undefined;
  return {
    reviewId,
    position: positions && { in: positions },
    reviewer,
    user,
    role,
    isFlagged,
    decision: decision === "undecided" ? null : decision,
    AND: [
      decider ? whereTheirs(decider) : {},
      matches ? { OR: [{ user: matches }, { userName: matches }, { role: matches }] } : {},
    ],
  } satisfies Prisma.ReviewItemWhereInput;
}

interface ItemRange extends Partial<RowRange<number>> {
  /** A range's key is an item's place in this order. */
  order?: "position" | "personOrder";
  withHolders?: boolean;
}

export function readItems(db: Transaction, filter: ItemFilter, range: ItemRange = {}): Promise<ItemRow[]> {
  const { order = "position", after, skip, take, withHolders } = range;
  const where = { AND: [whereOf(filter), after === undefined ? {} : { [order]: { gt: after } }] };
  return db.reviewItem.findMany({ where, orderBy: { [order]: "asc" }, skip, take, omit: { holders: !withHolders } });
}

const ITEMS_A_PAGE = 2000;

export async function* streamItems(db: Transaction, filter: ItemFilter, withHolders = false): AsyncIterable<ItemRow> {
  for (let after: number | undefined = -1; after !== undefined;) {
    const page: ItemRow[] = await readItems(db, filter, { after, take: ITEMS_A_PAGE, withHolders });
    yield* page;
    after = page.length < ITEMS_A_PAGE ? undefined : page.at(-1)?.position;
  }
}

export const countItems = (db: Transaction, filter: ItemFilter) => db.reviewItem.count({ where: whereOf(filter) });

/** Those whose reviewed grant has gone since it was frozen. */
export function readGoneItems(db: Transaction, reviewId: string): Promise<ItemRow[]> {
  return db.reviewItem.findMany({ where: { reviewId, goneIn: { not: null } }, omit: { holders: true } });
}

export async function writeItems(
  transaction: Transaction,
  filter: ItemFilter,
  data: Partial<ItemRow>,
): Promise<number> {
  return (await transaction.reviewItem.updateMany({ where: whereOf(filter), data })).count;
}

/** Gives how many have moved. */
export async function reassign(transaction: Transaction, filter: ItemFilter, staying: ItemRow[], reviewer: string) {
  const others = { position: { notIn: staying.map(({ position }) => position) }, reviewer: { not: reviewer } };
  return (await transaction.reviewItem.updateMany({ where: { AND: [whereOf(filter), others] }, data: { reviewer } }))
    .count;
}

export function readFollowUps(db: Transaction, reviewId?: string): Promise<FollowUp[]> {
  return db.followUp.findMany({
    where: { reviewId, goneIn: null },
    orderBy: [{ reviewId: "asc" }, { position: "asc" }],
  });
}

/** The grants that this revision took away, and that a review which was completed later counts as revoked. */
export function readRevokedSince(db: Transaction, revision: number): Promise<ItemRow[]> {
  const review = { OR: [{ revokedIn: null }, { revokedIn: { not: revision } }] };
  const where = { goneIn: revision, outcome: { in: ["revoked", "still_held"] }, review };
  return db.reviewItem.findMany({ where, omit: { holders: true } });
}
