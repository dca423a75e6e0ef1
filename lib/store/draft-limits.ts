import { Refusal } from "../base/refusal";
import { count, formatNumber } from "../base/text/phrases";
import { HEAP_BYTES, megabytesIn } from "../jobs/heap";
import { MEGABYTE } from "../policy/limits";
import type { PlanStep } from "../policy/steps/steps";
import type { Transaction } from "./database";

export const DRAFT_LIMITS = {
  inAll: 1000,
  forOneAuthor: 200,
  changes: 250_000,
  /** As stored. Every request that names a draft reads all of it, and several may do so at once. */
  bytes: Math.min(64 * MEGABYTE, Math.floor(HEAP_BYTES / 32)),
};

/** Any number that no other advisory lock here uses. */
const COUNTING_LOCK = 72707415;

/** Holds until the transaction ends, so that two drafts cannot both take the last place. */
export async function requirePlaceForDraft(transaction: Transaction, author: string): Promise<void> {
  await transaction.$executeRaw`SELECT pg_advisory_xact_lock(${COUNTING_LOCK})`;
  const { inAll, forOneAuthor } = DRAFT_LIMITS;
  if ((await transaction.draft.count({ where: { author } })) >= forOneAuthor)
    throw new Refusal(
      "clash",
      `One author may have ${count(forOneAuthor, "draft")} at most. Publish or discard one of yours first.`,
    );
  if ((await transaction.draft.count()) >= inAll)
    throw new Refusal(
      "clash",
      `There may be ${count(inAll, "draft")} at most. Some must be published or discarded first.`,
    );
}

/** It stops counting once it is past the most that matters. */
function lengthOf(steps: readonly PlanStep[], most = Infinity): number {
  let length = 0;
  for (const step of steps) {
    length += Buffer.byteLength(JSON.stringify(step));
    if (length > most) break;
  }
  return length;
}

/** A draft that is past a limit already may change in any way that takes it no further past. */
export function requireDraftWithinLimits(steps: readonly PlanStep[], earlier: readonly PlanStep[] = []): void {
  const { changes, bytes } = DRAFT_LIMITS;
  const isLonger = (most: number) => lengthOf(steps, most) > most;
  const hasTooMany = steps.length > Math.max(changes, earlier.length);
  if (!hasTooMany && !(isLonger(bytes) && isLonger(lengthOf(earlier)))) return;
  const limit = hasTooMany ? `${formatNumber(changes)} changes` : `${megabytesIn(bytes)} of changes`;
  const remedy = "Publish it and start another, spread the changes over several, or make them in the live policy.";
  throw new Refusal("too_large", `A draft may hold ${limit} at most. ${remedy}`);
}
