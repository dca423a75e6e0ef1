import { z } from "zod";
import { actUnderLogLock } from "../../store/log";
import { logReview } from "../../store/reviews/log";
import { writeReview } from "../../store/reviews/records";
import { defineOperation } from "../kit/operation";
import { IDENTIFIED, text } from "../schemas/basics";
import { requireReview } from "./present";

/** The latest review of a series is not followed by another. Nothing else about it changes. */
export const stopRepeating = defineOperation({
  permission: "reviews.write",
  input: z.object({ id: text }),
  output: IDENTIFIED,
  work: ({ store, actor }, { id }) =>
    actUnderLogLock(store.db, actor, async (transaction) => {
      const review = await requireReview(transaction, id);
      if (review.nextAt === null) return { id };
      await writeReview(transaction, id, { nextAt: null });
      await logReview(
        transaction,
        actor,
        "review.stop",
        review,
        { ...review, repeat: null },
        "it does not come again.",
      );
      return { id };
    }),
});
