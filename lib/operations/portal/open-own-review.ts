import { z } from "zod";
import { personOf } from "../../governance/people";
import { readItems } from "../../store/reviews/records";
import { found } from "../kit/look-up";
import { defineOperation } from "../kit/operation";
import { itemPresenter, requireReview } from "../reviews/present";
import { text, wholeNumber } from "../schemas/basics";
import { readOwnReviews } from "./list-own-reviews";
import { FOR_A_PAGE } from "./visit";

const ITEMS_A_PAGE = 50;

/** A page of the items that are mine to decide. For someone who has none, there is no such review. */
export const openOwnReview = defineOperation({
  permission: "portal.read",
  input: z.object({
    id: text,
    groupBy: z.enum(["person", "role"]),
    onlyUndecided: z.boolean(),
    after: wholeNumber.optional(),
  }),
  output: FOR_A_PAGE,
  async work({ store, principal }, { id, groupBy, onlyUndecided, after }) {
    const decider = await personOf(store.db, principal);
    const share = found(
      (await readOwnReviews(store.db, decider)).find((review) => review.id === id),
      "review",
      id,
    );
    const review = await requireReview(store.db, id);
    const order = groupBy === "person" ? "personOrder" : "position";
    const filter = { reviewId: id, decider, decision: onlyUndecided ? ("undecided" as const) : undefined };
    const read = await readItems(store.db, filter, { order, after, take: ITEMS_A_PAGE + 1 });
    const rows = read.slice(0, ITEMS_A_PAGE);
    return {
      ...share,
      usesSince: review.usesSince ?? undefined,
      page: rows.map(await itemPresenter(store, review, rows)),
      next: read.length > rows.length ? rows.at(-1)?.[order] : undefined,
    };
  },
});
