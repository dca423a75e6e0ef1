import { chunksOf } from "../../base/collections";
import { KEYS_A_QUERY, type Transaction } from "../database";
import { insertRows } from "../tables/bulk";
import type { FollowUp } from "./records";

export interface StoredOutcome {
  position: number;
  outcome: string;
  outcomeNote: string | null;
  /** The revision that took the reviewed grant away, whether it was the review's own or an earlier one. */
  goneIn: number | null;
}

/** An item that is plainly kept, or was not reviewed, needs none. */
export async function storeOutcomes(
  transaction: Transaction,
  reviewId: string,
  outcomes: StoredOutcome[],
  followUps: FollowUp[],
) {
  for (const chunk of chunksOf(outcomes, KEYS_A_QUERY))
    await transaction.$executeRaw`
      UPDATE "ReviewItem" item SET outcome = sent.outcome, "outcomeNote" = sent."outcomeNote", "goneIn" = sent."goneIn"
      FROM json_to_recordset(${JSON.stringify(chunk)}::json) AS sent(position int, outcome text, "outcomeNote" text, "goneIn" int)
      WHERE "reviewId" = ${reviewId} AND item.position = sent.position`;
  await insertRows(transaction, "FollowUp", followUps);
}
