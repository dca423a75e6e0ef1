import { z } from "zod";
import { BASES, type Basis } from "../../analysis/reviews/population";
import { hasCause } from "../../governance/reviews/follow-ups";
import { idOfItem } from "../../store/reviews/log";
import { readFollowUps } from "../../store/reviews/records";
import { defineOperation } from "../kit/operation";
import { PAGE_INPUT, pageOfUnsorted, pageSchema } from "../kit/paging";
import { searchText } from "../schemas/basics";

const FOLLOW_UP = z
  .object({ review: z.string(), item: z.string(), role: z.string(), user: z.string().nullable(), basis: z.enum(BASES) })
  .meta({ id: "FollowUp" });

/** Revocations that have to be made at their source, and have not been. They go by today's names. */
export const listFollowUps = defineOperation({
  permission: "reviews.read",
  input: z.object({ review: searchText.optional(), ...PAGE_INPUT }),
  output: pageSchema(FOLLOW_UP),
  async work({ store: { db, live } }, { review, ...paging }) {
    const stored = await readFollowUps(db, review);
    await live.catchUp(db);
    const open = [];
    for (const followUp of stored) {
      const { reviewId, role, user, basis } = followUp;
      if (await hasCause(db, live.engine, followUp))
        open.push({ review: reviewId, item: idOfItem(followUp), role, user, basis: basis as Basis });
    }
    return pageOfUnsorted(paging, open, ({ item }) => item);
  },
});
