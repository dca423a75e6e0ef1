import { z } from "zod";
import { readReviews } from "../../store/reviews/records";
import { defineOperation } from "../kit/operation";
import { PAGE_INPUT, pageOfSorted, pageSchema } from "../kit/paging";
import { REVIEW } from "../schemas/reviews";
import { presentReviews } from "./present";

/** Newest first. */
export const listReviews = defineOperation({
  permission: "reviews.read",
  input: z.object({ status: REVIEW.shape.status.optional(), ...PAGE_INPUT }),
  output: pageSchema(REVIEW),
  async work({ store: { db } }, { status, ...paging }) {
    const page = pageOfSorted(paging, await readReviews(db, { status }), ({ sequence }) => String(2 ** 32 - sequence));
    return { ...page, items: await presentReviews(db, page.items) };
  },
});
