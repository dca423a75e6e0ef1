import { z } from "zod";
import { Refusal } from "../../base/refusal";
import { count, quote } from "../../base/text/phrases";
import { type Outcome } from "../../governance/reviews/facts";
import { planCompletion, type Completion } from "../../governance/reviews/outcomes";
import type { Transaction } from "../../store/database";
import { storeOutcomes } from "../../store/reviews/close";
import { logReview } from "../../store/reviews/log";
import { writeReview, type Review } from "../../store/reviews/records";
import { keepReviewersNames, readTotals } from "../../store/reviews/tallies";
import { defineOperation } from "../kit/operation";
import { PRECONDITIONS, requirePreconditions } from "../kit/preconditions";
import { applyChange, CHANGE_OUTPUT, LIVE_CHANGE_INPUT, type Basis } from "../policy/apply-change";
import { policyTagOf } from "../policy/export-policy";
import { text } from "../schemas/basics";
import { requireOpenReview } from "./present";
import { outcomesInWords } from "./summary";

const MOST_TOLD = 8;

type Counts = Record<Outcome, number>;

async function countOutcomes(db: Transaction, review: Review, { outcomes }: Completion): Promise<Counts> {
  const having = (wanted: Outcome) => outcomes.filter(({ outcome }) => outcome === wanted).length;
  const kept = (await readTotals(db, [review.id])).get(review.id)?.kept ?? 0;
  const decided = {
    kept,
    revoked: having("revoked"),
    still_held: having("still_held"),
    follow_up: having("follow_up"),
  };
  return { ...decided, unreviewed: review.itemCount - Object.values(decided).reduce((sum, amount) => sum + amount) };
}

function noticesOn(counts: Counts, { outcomes }: Completion): string[] {
  const silent = outcomes.filter(({ item, outcome }) => item.decision === null && outcome !== "unreviewed").length;
  const unachieved = outcomes.filter(({ outcome }) => outcome === "still_held" || outcome === "follow_up");
  const told = unachieved.slice(0, MOST_TOLD).map(({ item, outcomeNote }) => {
    const whose = item.user === null ? "" : ` for ${quote(item.user)}`;
    return `${quote(item.role)}${whose} is not taken away. ${outcomeNote}`;
  });
  return [
    `The review ends with ${outcomesInWords(counts)}.`,
    ...(silent > 0 ? [`Nobody decided ${count(silent, "item")}, and this review takes silence as a revocation.`] : []),
    ...told,
  ];
}

/** Makes every revocation in one commit, and stores with it what the engine then says of each. */
export const completeReview = defineOperation({
  permission: "policy.write",
  input: z.object({ id: text, ...PRECONDITIONS, ...LIVE_CHANGE_INPUT }),
  output: CHANGE_OUTPUT,
  async work(context, { id, ...how }) {
    const { store, actor } = context;
    const { name } = await requireOpenReview(store.db, id);
    let planned: { review: Review; completion: Completion; counts: Counts; revision: number } | undefined;

    async function plan(basis: Basis) {
      const { policy, revision } = basis;
      requirePreconditions(how, policyTagOf(basis), "policy");
      const review = await requireOpenReview(store.db, id);
      const completion = await planCompletion(store.db, review, policy, revision);
      const counts = await countOutcomes(store.db, review, completion);
      planned = { review, completion, counts, revision };
      return { changes: completion.changes, notices: noticesOn(counts, completion) };
    }

    async function alongside(transaction: Transaction): Promise<void> {
      const current = await requireOpenReview(transaction, id);
      if (current.version !== planned?.review.version)
        throw new Refusal(
          "clash",
          "A decision came in meanwhile, and nothing was stored. Look at the review, and complete it again.",
        );
      const { completion, counts, revision } = planned;
      const outcomes = completion.outcomes.map(({ position, outcome, outcomeNote, goneIn }) => ({
        position,
        outcome,
        outcomeNote,
        goneIn,
      }));
      await storeOutcomes(transaction, id, outcomes, completion.followUps);
      const revokedIn = completion.changes.length > 0 ? revision + 1 : null;
      const closed = {
        status: "completed" as const,
        closedAt: new Date(),
        closedBy: actor.label,
        revokedIn,
        outcomes: JSON.stringify(counts),
      };
      const closingSequence = await logReview(
        transaction,
        actor,
        "review.complete",
        current,
        { ...current, ...closed },
        `${outcomesInWords(counts)}.`,
      );
      await keepReviewersNames(transaction, id);
      await writeReview(transaction, id, { ...closed, closingSequence });
    }
    const note = `Revoked by the access review ${quote(name)}.`;
    return applyChange(context, {
      ...how,
      intent: { action: "review.revoke", note, asks: () => true, plan, alongside },
    });
  },
});
