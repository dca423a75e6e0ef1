import { z } from "zod";
import { invalidField, Refusal } from "../../base/refusal";
import { count, quote } from "../../base/text/phrases";
import { actorFor, personOf } from "../../governance/people";
import { actUnderLogLock } from "../../store/log";
import { logDecisions } from "../../store/reviews/log";
import { readItems, writeItems, writeReview } from "../../store/reviews/records";
import { countDecisions } from "../../store/reviews/tallies";
import { defineOperation } from "../kit/operation";
import { text } from "../schemas/basics";
import { actingUser, remark } from "../schemas/requests";
import { decision } from "../schemas/reviews";
import { positionOfItem, requireOpenReview } from "./present";

export const MOST_DECIDED_AT_ONCE = 500;

export const ITEM_DECISION = z
  .strictObject({ by: actingUser, decision, note: remark.nullish() })
  .meta({ id: "ItemDecision" });

export const BULK_DECISION = z
  .strictObject({ ...ITEM_DECISION.shape, items: z.array(text).min(1).max(MOST_DECIDED_AT_ONCE) })
  .meta({ id: "BulkDecision" });

/** Keeps or revokes items, all or none. Several at once are recorded as a bulk decision. It can be changed until the end. */
export const decideItems = defineOperation({
  permission: "requests.act",
  input: z.object({ id: text, ...BULK_DECISION.shape }),
  output: z.object({ items: z.array(z.string()), decision }),
  work({ store: { db, live }, principal, ...context }, { id, by, decision, ...input }) {
    const actor = actorFor(context.actor, principal, by);
    const note = input.note || null;
    return actUnderLogLock(db, actor, async (transaction) => {
      const review = await requireOpenReview(transaction, id);
      const ids = [...new Set(input.items)];
      const filter = { reviewId: id, positions: ids.map((item) => positionOfItem(id, item)) };
      if (filter.positions.some((position) => position > review.itemCount))
        throw new Refusal("not_found", "There is no such item.");
      await live.catchUp(transaction);
      const person = await personOf(transaction, principal, by);
      const isEnabled = person.user === undefined || live.engine.policy.user.get(person.user)?.disabled === false;
      const items = isEnabled ? await readItems(transaction, { ...filter, decider: person }) : [];
      if (items.length < ids.length && principal.kind !== "account" && by === undefined)
        throw invalidField("by", "Name the user who decides.");
      if (items.length < ids.length)
        throw new Refusal("forbidden", "Only its reviewer decides an item, and nobody decides their own.");

      const isBulk = items.length > 1;
      const what = `${decision} ${count(items.length, "item")}${isBulk ? " in bulk" : ""}`;
      const told = [`${what}${person.user === undefined ? "" : `, by ${quote(person.user)}`}.`, note];
      const decisionSequence = await logDecisions(
        transaction,
        actor,
        review,
        items,
        decision,
        told.filter(Boolean).join(" "),
      );
      const decided = {
        decidedBy: person.user ?? null,
        decidedActor: actor.label,
        decidedAt: new Date(),
        decisionSequence,
      };
      await writeItems(transaction, filter, { ...decided, decision, note, isBulk });
      await countDecisions(transaction, items, decision);
      await writeReview(transaction, id);
      return { items: ids, decision };
    });
  },
});
