"use server";

import { runAction } from "@/lib/console/adapters";
import { cancelReview } from "@/lib/operations/reviews/cancel-review";
import { createReview } from "@/lib/operations/reviews/create-review";
import { decideItems } from "@/lib/operations/reviews/decide-items";
import { previewReview } from "@/lib/operations/reviews/preview-review";
import { reassignItems } from "@/lib/operations/reviews/reassign-items";
import { remindReviewers } from "@/lib/operations/reviews/remind-reviewers";
import { stopRepeating } from "@/lib/operations/reviews/stop-repeating";

export async function previewCoverage(coverage: Parameters<typeof previewReview>[1]) {
  return runAction(previewReview, coverage);
}

export async function beginReview(terms: Parameters<typeof createReview>[1]) {
  return runAction(createReview, terms);
}

export async function decideInReview(id: string, items: string[], decision: string, note: string) {
  return runAction(decideItems, { id, items, decision, note });
}

export async function reassignInReview(
  id: string,
  which: { from?: string | null; items?: string[] },
  to: string | null,
) {
  return runAction(reassignItems, { ...which, id, to });
}

export async function sendReminders(id: string) {
  return runAction(remindReviewers, { id });
}

export async function abandonReview(id: string) {
  return runAction(cancelReview, { id });
}

export async function endSeries(id: string) {
  return runAction(stopRepeating, { id });
}
