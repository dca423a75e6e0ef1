import { z } from "zod";
import { ADMINISTRATORS } from "../../analysis/reviews/population";
import { countItems, readItems, type ItemRow } from "../../store/reviews/records";
import { countByTallies } from "../../store/reviews/tallies";
import { defineOperation } from "../kit/operation";
import { mapItems, PAGE_INPUT, pageOfStored, pageSchema, withNumericCursor } from "../kit/paging";
import { searchText, text } from "../schemas/basics";
import { REVIEW_ITEM } from "../schemas/reviews";
import { itemPresenter, requireReview } from "./present";

/** By role, then by user. */
export const listReviewItems = defineOperation({
  permission: "reviews.read",
  input: z.object({
    id: text,
    reviewer: searchText.optional(),
    unassigned: z.boolean().optional().describe("Only those that fall to the administrators."),
    user: searchText.optional(),
    role: searchText.optional(),
    decision: z.enum(["keep", "revoke", "undecided"]).optional(),
    flagged: z.boolean().optional(),
    search: searchText.optional().describe("Text in the user's id or name, or in the role."),
    ...PAGE_INPUT,
  }),
  output: pageSchema(REVIEW_ITEM),
  async work({ store }, input) {
    const { id, user, role, decision, flagged: isFlagged, search, numbered } = input;
    const review = await requireReview(store.db, id);
    const narrowing = {
      reviewer: input.unassigned ? ADMINISTRATORS : input.reviewer,
      user,
      role,
      decision,
      isFlagged,
      search,
    };
    const isNarrowed = Object.values(narrowing).some((value) => value !== undefined);
    const filter = { reviewId: id, ...narrowing };
    const page = await pageOfStored<ItemRow>(input, {
      keyOf: ({ position }) => String(position),
      read(sent) {
        const { after, skip, take } = withNumericCursor(sent);
        // Positions count from 1 with no gaps, so a far page of the whole list needs no skipping.
        const range = isNarrowed ? { after, skip, take } : { after: after ?? skip, take };
        return readItems(store.searches, filter, { ...range, withHolders: !numbered });
      },
      async count(isFiltered) {
        if (!isFiltered) return review.itemCount;
        const isTallied = [user, role, isFlagged, search].every((value) => value === undefined);
        return (isTallied ? countByTallies : countItems)(store.searches, filter);
      },
    });
    return mapItems(page, await itemPresenter(store, review, page.items));
  },
});
