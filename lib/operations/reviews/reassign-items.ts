import { z } from "zod";
import { ADMINISTRATORS } from "../../analysis/reviews/population";
import { invalidField } from "../../base/refusal";
import { count, quote } from "../../base/text/phrases";
import { requireReviewer } from "../../governance/reviews/start";
import { actUnderLogLock } from "../../store/log";
import { queueMail } from "../../store/mail";
import { logReview } from "../../store/reviews/log";
import { readItems, reassign, writeReview } from "../../store/reviews/records";
import { recount } from "../../store/reviews/tallies";
import { defineOperation } from "../kit/operation";
import { nameOrId, text } from "../schemas/basics";
import { MOST_DECIDED_AT_ONCE } from "./decide-items";
import { positionOfItem, requireOpenReview } from "./present";

export const REASSIGNMENT = z
  .strictObject({
    items: z.array(text).min(1).max(MOST_DECIDED_AT_ONCE).optional(),
    from: nameOrId
      .nullish()
      .describe("In place of items: all that this reviewer has not decided. Null is the administrators."),
    to: nameOrId.nullable().describe("Null is the administrators."),
  })
  .meta({ id: "Reassignment" });

const inWords = (reviewer: string | null) => (reviewer === null ? "the administrators" : quote(reviewer));

/** Gives undecided items to another reviewer. That reviewer's own items stay where they are. */
export const reassignItems = defineOperation({
  permission: "reviews.write",
  input: z.object({ id: text, ...REASSIGNMENT.shape }),
  output: z.object({
    moved: z.int(),
    ownItems: z.int().describe("How many stayed, because they are the new reviewer's own."),
  }),
  work({ store: { db, live }, actor }, { id, items, from, to }) {
    if ((items === undefined) === (from === undefined)) throw invalidField("from", 'Give either "items" or "from".');
    return actUnderLogLock(db, actor, async (transaction) => {
      const review = await requireOpenReview(transaction, id);
      await live.catchUp(transaction);
      if (to !== null) requireReviewer(live.engine, to, "to");
      const filter = {
        reviewId: id,
        decision: "undecided" as const,
        positions: items?.map((item) => positionOfItem(id, item)),
        reviewer: from === undefined ? undefined : (from ?? ADMINISTRATORS),
      };
      const own = to === null ? [] : await readItems(transaction, { ...filter, user: to });
      const reviewer = to ?? ADMINISTRATORS;
      const moved = await reassign(transaction, filter, own, reviewer);
      if (moved === 0 && own.length > 0) throw invalidField("to", "Nobody reviews their own item.");
      if (moved === 0) return { moved, ownItems: 0 };

      await recount(transaction, id);
      await writeReview(transaction, id);
      const which = from === undefined ? ` (${items?.join(", ")})` : ` from ${inWords(from)}`;
      await logReview(
        transaction,
        actor,
        "review.reassign",
        review,
        review,
        `${count(moved, "item")}${which} to ${inWords(to)}.`,
      );
      await queueMail(transaction, [{ kind: "review", id, reviewer, isReminder: false }]);
      return { moved, ownItems: own.length };
    });
  },
});
