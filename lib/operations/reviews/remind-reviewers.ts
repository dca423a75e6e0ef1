import { z } from "zod";
import { remind } from "../../governance/reviews/upkeep";
import { actUnderLogLock } from "../../store/log";
import { defineOperation } from "../kit/operation";
import { text } from "../schemas/basics";
import { requireOpenReview } from "./present";

/** Those who have items left are mailed, and webhooks hear of it. */
export const remindReviewers = defineOperation({
  permission: "reviews.write",
  input: z.object({ id: text }),
  output: z.object({ reminded: z.int() }),
  work: ({ store, actor }, { id }) =>
    actUnderLogLock(store.db, actor, async (transaction) => ({
      reminded: await remind(transaction, actor, await requireOpenReview(transaction, id)),
    })),
});
