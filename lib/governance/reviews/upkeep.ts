// What reviews do by themselves: reminding their reviewers, and coming again.
import type { Reviewers } from "../../analysis/reviews/population";
import { count } from "../../base/text/phrases";
import type { Engine } from "../../engine/engine";
import { settingsOf } from "../../policy/model";
import { formatDay } from "../../policy/time-words";
import { DAY } from "../../rules/instant";
import type { Transaction } from "../../store/database";
import { actUnderLogLock, type Actor } from "../../store/log";
import { queueMail } from "../../store/mail";
import { logReview } from "../../store/reviews/log";
import { findReview, readDueReviews, readReviewRoles, writeReview, type Review } from "../../store/reviews/records";
import { readTallies } from "../../store/reviews/tallies";
import type { Store } from "../../store/store";
import { AUTOMATIC } from "../people";
import { nextReminderAfter, type Repeat } from "./schedule";
import { startReview, type ReviewTerms } from "./start";

const TAKEN = new Error("Another server has repeated this review, or it no longer repeats.");

/** Call it under the log's lock. Gives how many reviewers still have something to decide. */
export async function remind(transaction: Transaction, actor: Actor, review: Review): Promise<number> {
  const behind = (await readTallies(transaction, review.id)).filter(
    ({ items, kept, revoked }) => kept + revoked < items,
  );
  if (behind.length === 0) return 0;
  await queueMail(
    transaction,
    behind.map(({ reviewer }) => ({ kind: "review", id: review.id, reviewer, isReminder: true })),
  );
  await logReview(
    transaction,
    actor,
    "review.remind",
    review,
    review,
    `${count(behind.length, "reviewer has", "reviewers have")} items left.`,
  );
  return behind.length;
}

function remindIfDue({ db }: Store, id: string): Promise<void> {
  return actUnderLogLock(db, AUTOMATIC, async (transaction) => {
    const review = await findReview(transaction, id);
    if (review?.status !== "open" || !review.remindAt || review.remindAt > new Date()) return;
    await writeReview(transaction, id, { remindAt: nextReminderAfter(Date.now(), review.due) });
    await remind(transaction, AUTOMATIC, review);
  });
}

/** The same roles and the same reviewer, under today's names, with as long to do it. */
async function termsOfRepeat(db: Transaction, { policy }: Engine, id: string): Promise<ReviewTerms> {
  const review = await findReview(db, id);
  if (!review?.nextAt) throw TAKEN;
  const { series, nextReviewer } = review;
  const chosen = (await readReviewRoles(db, id)).filter(({ isChosen, goneIn }) => isChosen && goneIn === null);
  const first: Reviewers = JSON.parse(review.reviewers);
  const isStillHere = nextReviewer !== null && policy.user.get(nextReviewer)?.disabled === false;
  const named: Reviewers = isStillHere ? { user: nextReviewer } : "administrators";
  return {
    name: `${series}, ${formatDay(Date.now(), settingsOf(policy).timezone)}`,
    series,
    roles: review.coversAllRoles ? undefined : chosen.map(({ trackedName }) => trackedName),
    includeSeniors: review.includesSeniors,
    reviewers: typeof first === "string" ? first : named,
    due: new Date(Date.now() + Math.max(+review.due - +review.startedAt, DAY)),
    onSilence: review.onSilence === "revoke" ? "revoke" : "keep",
    repeat: review.repeat as Repeat,
  };
}

async function repeat(store: Store, id: string): Promise<void> {
  async function handOver(transaction: Transaction): Promise<void> {
    if (!(await findReview(transaction, id))?.nextAt) throw TAKEN;
    await writeReview(transaction, id, { nextAt: null });
  }
  await startReview(store, AUTOMATIC, (db, engine) => termsOfRepeat(db, engine, id), handOver).catch(
    (error: unknown) => {
      if (error !== TAKEN) throw error;
    },
  );
}

/** Any number of servers may do this at once. */
export async function keepReviewsUp(store: Store): Promise<void> {
  const now = new Date();
  for (const { id, status, remindAt, nextAt } of await readDueReviews(store.db, now)) {
    if (status === "open" && remindAt && remindAt <= now) await remindIfDue(store, id);
    if (nextAt && nextAt <= now) await repeat(store, id);
  }
}
