import { ADMINISTRATORS } from "../../analysis/reviews/population";
import { count } from "../../base/text/phrases";
import { settingsOf, type Policy } from "../../policy/model";
import { formatTime } from "../../policy/time-words";
import { readAdministrators } from "../../store/accounts";
import type { Transaction } from "../../store/database";
import type { MailTopic } from "../../store/mail";
import { findReview } from "../../store/reviews/records";
import { countByTallies } from "../../store/reviews/tallies";
import { sentence, type Letter } from "./letter";
import { addressesOf, isMailable } from "./recipients";

/** Undefined once this reviewer has nothing left to decide. */
export async function letterAboutReview(
  db: Transaction,
  policy: Policy,
  { id, reviewer, isReminder }: MailTopic & { kind: "review" },
): Promise<Letter | undefined> {
  const review = await findReview(db, id);
  const left = await countByTallies(db, { reviewId: id, reviewer, decision: "undecided" });
  if (review?.status !== "open" || left === 0) return undefined;
  const due = `It ${review.due < new Date() ? "was" : "is"} due on ${formatTime(review.due, settingsOf(policy).timezone)}.`;
  const whose = reviewer === ADMINISTRATORS ? "an administrator" : "you";
  return {
    to:
      reviewer === ADMINISTRATORS
        ? (await readAdministrators(db)).map(({ email }) => email).filter(isMailable)
        : await addressesOf(db, policy, [reviewer]),
    subject: `${isReminder ? "Reminder: access" : "Access"} review ${review.name}`,
    paragraphs: [
      sentence(`In the access review ${review.name}, ${count(left, "item waits", "items wait")} for ${whose}. ${due}`),
      review.onSilence === "revoke"
        ? "Whatever nobody decides will be revoked."
        : "Whatever nobody decides is recorded as not reviewed.",
    ],
    path: `/portal/reviews/${id}`,
  };
}
