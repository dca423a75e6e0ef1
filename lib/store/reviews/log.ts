// Call these under the log's lock. Each gives the sequence of its entry.
import { quote } from "../../base/text/phrases";
import type { Transaction } from "../database";
import { appendToLog, loggedChange, type Actor, type NewEntry } from "../log";
import { latestSequence } from "../outbox";
import type { ItemRow, Review } from "./records";

/** It starts as its review's id does, so that an item of another review is never taken for it. */
export const idOfItem = ({ reviewId, position }: Pick<ItemRow, "reviewId" | "position">) =>
  `${reviewId.slice(0, 8)}-${position}`;

function loggedReview({ id, name, status, revision, itemCount, populationHash, due, repeat }: Review) {
  return { id, name, status, revision, items: itemCount, populationHash, due, repeat: repeat ?? undefined };
}

function loggedItem(item: ItemRow) {
  const { role, user, basis, decision } = item;
  return { id: idOfItem(item), role, user: user ?? undefined, basis, decision: decision ?? undefined };
}

async function append(transaction: Transaction, entry: NewEntry): Promise<number> {
  await appendToLog(transaction, entry);
  return latestSequence(transaction);
}

export function logReview(
  db: Transaction,
  actor: Actor,
  action: string,
  before: Review | null,
  after: Review,
  note: string,
) {
  const changes = [loggedChange("review", [after.id], before && loggedReview(before), loggedReview(after))];
  return append(db, { actor, action, note: `${quote(after.name)}: ${note}`, changes });
}

export function logDecisions(
  db: Transaction,
  actor: Actor,
  review: Review,
  items: ItemRow[],
  decision: "keep" | "revoke",
  note: string,
) {
  const changes = items.map((item) =>
    loggedChange("reviewItem", [review.id, idOfItem(item)], loggedItem(item), loggedItem({ ...item, decision })),
  );
  return append(db, { actor, action: "review.decide", note: `${quote(review.name)}: ${note}`, changes });
}
