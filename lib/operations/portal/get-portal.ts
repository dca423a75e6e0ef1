import { z } from "zod";
import { displayName, settingsOf } from "../../policy/model";
import { defineOperation } from "../kit/operation";
import { readOwnReviews } from "./list-own-reviews";
import { FOR_A_PAGE, openVisit } from "./visit";

/** What every page of the portal shows. */
export const getPortal = defineOperation({
  permission: "portal.read",
  input: z.object({}),
  output: FOR_A_PAGE,
  async work(context) {
    const { db, engine, person, entry, now, readWaiting } = await openVisit(context);
    const reviews = await readOwnReviews(db, person);
    return {
      /** Undefined where they have no part in any open review. */
      toReview: reviews.length === 0 ? undefined : reviews.reduce((sum, { undecided }) => sum + undecided, 0),
      user: entry && { id: entry.user.id, name: displayName(entry.user) },
      now,
      zone: settingsOf(engine.policy).timezone,
      waiting: (await readWaiting()).length,
    };
  },
});
