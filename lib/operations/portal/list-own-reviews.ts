import { z } from "zod";
import type { Person } from "../../analysis/requests/progress";
import { ADMINISTRATORS } from "../../analysis/reviews/population";
import { groupBy } from "../../base/collections";
import { personOf } from "../../governance/people";
import type { Transaction } from "../../store/database";
import { readItems } from "../../store/reviews/records";
import { readTalliesOf } from "../../store/reviews/tallies";
import { defineOperation } from "../kit/operation";
import { FOR_A_PAGE } from "./visit";

/** The open reviews in which something is this person's to decide, the soonest due first. */
export async function readOwnReviews(db: Transaction, { user, isAdministrator }: Person) {
  const reviewers = [...(user === undefined ? [] : [user]), ...(isAdministrator ? [ADMINISTRATORS] : [])];
  const reviews = [];
  for (const [reviewId, tallies] of groupBy(await readTalliesOf(db, reviewers), (tally) => tally.reviewId)) {
    // An administrator's own items are among the administrators', and are left to the others.
    const own =
      isAdministrator && user !== undefined ? await readItems(db, { reviewId, reviewer: ADMINISTRATORS, user }) : [];
    const sum = (count: (tally: (typeof tallies)[number]) => number) =>
      tallies.reduce((total, tally) => total + count(tally), 0);
    const items = sum((tally) => tally.items) - own.length;
    const decided = sum(({ kept, revoked }) => kept + revoked) - own.filter(({ decision }) => decision !== null).length;
    const { name, due, onSilence } = tallies[0]!.review;
    if (items > 0)
      reviews.push({
        id: reviewId,
        name,
        due,
        onSilence,
        isOverdue: due < new Date(),
        items,
        undecided: items - decided,
      });
  }
  return reviews.sort((one, other) => +one.due - +other.due);
}

export const listOwnReviews = defineOperation({
  permission: "portal.read",
  input: z.object({}),
  output: FOR_A_PAGE,
  work: async ({ store: { db }, principal }) => ({ reviews: await readOwnReviews(db, await personOf(db, principal)) }),
});
