import { waysOfKeeping } from "../../analysis/reviews/other-ways";
import { ADMINISTRATORS, type Basis } from "../../analysis/reviews/population";
import { Refusal } from "../../base/refusal";
import { formatNumber, joinFew } from "../../base/text/phrases";
import type { Engine } from "../../engine/engine";
import { factsOf, factsOfRole, isDeleted, outcomeOf, type RoleFacts } from "../../governance/reviews/facts";
import type { Repeat } from "../../governance/reviews/schedule";
import type { Transaction } from "../../store/database";
import { idOfItem } from "../../store/reviews/log";
import { findReview, readReviewRoles, type ItemRow, type Review } from "../../store/reviews/records";
import { readTotals } from "../../store/reviews/tallies";
import type { Store } from "../../store/store";
import { found } from "../kit/look-up";
import type { ItemView, ReviewView } from "../schemas/reviews";

export const requireReview = async (db: Transaction, id: string) => found(await findReview(db, id), "review", id);

export async function requireOpenReview(db: Transaction, id: string): Promise<Review> {
  const review = await requireReview(db, id);
  if (review.status !== "open") throw new Refusal("clash", `This review is ${review.status}, and no longer changes.`);
  return review;
}

export function positionOfItem(reviewId: string, id: string): number {
  const position = Number(/-(\d{1,9})$/.exec(id)?.[1]);
  return found(idOfItem({ reviewId, position }) === id && position > 0 ? position : undefined, "item", id);
}

export async function presentReviews(db: Transaction, reviews: Review[]): Promise<ReviewView[]> {
  const totals = await readTotals(
    db,
    reviews.map(({ id }) => id),
  );
  return reviews.map((review) => {
    const { id, name, status, revision, headHash, sequence, populationHash, startedAt, startedBy, due, itemCount } =
      review;
    const { kept = 0, revoked = 0 } = totals.get(id) ?? {};
    return {
      ...{ id, name, status, revision, headHash, sequence, populationHash, startedAt, startedBy, due },
      isOverdue: status === "open" && due < new Date(),
      onSilence: review.onSilence,
      reviewers: JSON.parse(review.reviewers),
      coversAllRoles: review.coversAllRoles,
      uncoveredSeniors: review.uncovered,
      usesSince: review.usesSince ?? undefined,
      repeat: (review.repeat as Repeat | null) ?? undefined,
      nextAt: review.nextAt ?? undefined,
      progress: { items: itemCount, keep: kept, revoke: revoked, undecided: itemCount - kept - revoked },
      closedAt: review.closedAt ?? undefined,
      closedBy: review.closedBy ?? undefined,
      closingSequence: review.closingSequence ?? undefined,
      revokedIn: review.revokedIn ?? undefined,
      outcomes: review.outcomes === null ? undefined : JSON.parse(review.outcomes),
    };
  });
}

/** By today's policy. Undefined where a revocation would simply take the role away. */
function ifRevoked(engine: Engine, item: ItemRow): string | undefined {
  if (isDeleted(item))
    return `The ${item.userGoneIn === null ? "role" : "user"} has been deleted since. This item does not cover a new one of that name.`;
  if (item.user === null)
    return "Revoking it only asks an administrator to change the role. Until then they all keep it.";
  if (item.basis === "directory")
    return "Revoking it only asks for a change in the directory. Until then they keep it.";
  const entry = engine.directory.users.get(item.user);
  const node = engine.graph.roles.static.get(item.role);
  const reviewed = { lender: item.lender ?? undefined, periods: JSON.parse(item.periods) };
  const ways = entry && node ? waysOfKeeping(engine, entry, node, Date.now(), reviewed) : [];
  const sentences = [
    item.goneIn !== null && `This grant has gone since, in revision ${formatNumber(item.goneIn)}.`,
    ways.length > 0 &&
      `If it is revoked, they keep the role ${joinFew(ways, 5)}${item.goneIn === null ? "" : ", which this item does not cover"}.`,
  ];
  return sentences.filter(Boolean).join(" ") || undefined;
}

function presentItem(engine: Engine, review: Review, item: ItemRow, roles: Map<string, RoleFacts>): ItemView {
  const { role, user, lender, ...facts } = factsOf(item);
  const { decidedActor, decidedAt, decisionSequence } = item;
  return {
    id: idOfItem(item),
    user: item.user,
    userName: item.userName,
    role: item.role,
    basis: item.basis as Basis,
    reviewer: item.reviewer === ADMINISTRATORS ? null : item.reviewer,
    decision: item.decision,
    outcome: outcomeOf(review, item),
    outcomeNote: item.outcomeNote ?? undefined,
    revokedIn: item.goneIn ?? undefined,
    frozenAs: { role, user, lender },
    lender: item.lender ?? undefined,
    holders: item.user === null ? item.holders : undefined,
    ...facts,
    ...(roles.get(role) ?? { inherits: [], permissions: [] }),
    decided:
      decidedActor === null || decidedAt === null || decisionSequence === null
        ? undefined
        : {
            by: item.decidedBy ?? undefined,
            actor: decidedActor,
            at: decidedAt,
            sequence: decisionSequence,
            isBulk: item.isBulk,
            note: item.note ?? undefined,
          },
    ifRevoked: review.status === "open" ? ifRevoked(engine, item) : undefined,
  };
}

/** Gives a function that presents these items, or with none named, any item of the review. */
export async function itemPresenter({ db, live }: Store, review: Review, items?: ItemRow[]) {
  const roles = await readReviewRoles(db, review.id, items && [...new Set(items.map((item) => factsOf(item).role))]);
  const facts = new Map(roles.map((role) => [role.name, factsOfRole(role)]));
  await live.catchUp(db);
  return (item: ItemRow) => presentItem(live.engine, review, item, facts);
}
