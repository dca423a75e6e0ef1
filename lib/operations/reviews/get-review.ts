import { z } from "zod";
import { ADMINISTRATORS } from "../../analysis/reviews/population";
import { nameOf } from "../../governance/people";
import { readReviewRoles } from "../../store/reviews/records";
import { readTallies } from "../../store/reviews/tallies";
import { defineOperation } from "../kit/operation";
import { names, text } from "../schemas/basics";
import { REVIEW } from "../schemas/reviews";
import { presentReviews, requireReview } from "./present";

const PROGRESS = z.object({ reviewer: z.string().nullable(), name: z.string(), ...REVIEW.shape.progress.shape });

/** With its scope, and each reviewer's progress. */
export const getReview = defineOperation({
  permission: "reviews.read",
  input: z.object({ id: text }),
  output: z.object({ ...REVIEW.shape, roles: names.describe("As they were named."), byReviewer: z.array(PROGRESS) }),
  async work({ store: { db, live } }, { id }) {
    const review = await requireReview(db, id);
    const [view] = await presentReviews(db, [review]);
    const nameNow = (user: string, kept: string | null) =>
      review.status === "open" ? nameOf(live.engine.policy, user) : (kept ?? user);
    return {
      ...view!,
      roles: (await readReviewRoles(db, id)).map(({ name }) => name),
      byReviewer: (await readTallies(db, id)).map(({ reviewer, name, items, kept, revoked }) => ({
        ...(reviewer === ADMINISTRATORS
          ? { reviewer: null, name: "The administrators" }
          : { reviewer, name: nameNow(reviewer, name) }),
        items,
        keep: kept,
        revoke: revoked,
        undecided: items - kept - revoked,
      })),
    };
  },
});

export type ReviewDetails = Awaited<ReturnType<typeof getReview>>;
