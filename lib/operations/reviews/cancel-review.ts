import { z } from "zod";
import { actUnderLogLock } from "../../store/log";
import { logReview } from "../../store/reviews/log";
import { writeReview } from "../../store/reviews/records";
import { keepReviewersNames } from "../../store/reviews/tallies";
import { defineOperation } from "../kit/operation";
import { IDENTIFIED, text } from "../schemas/basics";
import { requireOpenReview } from "./present";

/** Closes a review with nothing revoked, and ends its series. Its decisions stay on record. */
export const cancelReview = defineOperation({
  permission: "reviews.write",
  input: z.object({ id: text }),
  output: IDENTIFIED,
  work: ({ store, actor }, { id }) =>
    actUnderLogLock(store.db, actor, async (transaction) => {
      const review = await requireOpenReview(transaction, id);
      const closed = { status: "cancelled" as const, closedAt: new Date(), closedBy: actor.label, nextAt: null };
      const closingSequence = await logReview(
        transaction,
        actor,
        "review.cancel",
        review,
        { ...review, ...closed },
        "nothing is revoked.",
      );
      await keepReviewersNames(transaction, id);
      await writeReview(transaction, id, { ...closed, closingSequence });
      return { id };
    }),
});
