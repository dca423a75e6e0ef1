import { count, formatNumber, joinFew, joinWords } from "../../base/text/phrases";
import { formatTime } from "../../policy/time-words";
import type { ReviewView } from "../schemas/reviews";
import type { ReviewDetails } from "./get-review";

const MOST_ROLES = 200;

export const OUTCOME_WORDS = {
  kept: "kept",
  revoked: "revoked",
  still_held: "still held",
  follow_up: "to follow up",
  unreviewed: "not reviewed",
};

export function outcomesInWords(counts: NonNullable<ReviewView["outcomes"]>): string {
  const told = Object.entries(OUTCOME_WORDS).flatMap(([outcome, words]) => {
    const amount = counts[outcome as keyof typeof counts];
    return amount === 0 ? [] : `${formatNumber(amount)} ${words}`;
  });
  return joinWords(told) || "no items";
}

const REVIEWERS: Record<string, string> = {
  owner: "Each role's owner",
  manager: "Each person's manager",
  administrators: "The administrators",
};

/** What the workbook and the printed report both start with. */
export function summaryOf(review: ReviewDetails, zone: string): [what: string, value: string][] {
  const { reviewers, progress, uncoveredSeniors, outcomes, closedAt, usesSince, revokedIn } = review;
  const time = (at: Date) => formatTime(at, zone);
  const rows: ([string, string] | false | undefined)[] = [
    ["Review", review.name],
    ["Id", review.id],
    ["Status", review.status === "open" ? "open, so none of this is final" : review.status],
    ["Scope", `${review.coversAllRoles ? "All static roles: " : ""}${joinFew(review.roles, MOST_ROLES) || "no roles"}`],
    uncoveredSeniors.length > 0 && [
      "Not covered",
      `Those who hold these roles through ${joinFew(uncoveredSeniors, MOST_ROLES)}`,
    ],
    ["Reviewers", typeof reviewers === "string" ? (REVIEWERS[reviewers] ?? reviewers) : `The user ${reviewers.user}`],
    [
      "Undecided items are",
      review.onSilence === "revoke" ? "revoked" : "left as they are, and recorded as not reviewed",
    ],
    ["Started", `${time(review.startedAt)}, by ${review.startedBy} (audit log entry ${review.sequence})`],
    ["Due", time(review.due)],
    ["Frozen at revision", String(review.revision)],
    ["Head hash at the start", review.headHash],
    ["Population hash", review.populationHash],
    ["Last use is known", usesSince ? `from ${time(usesSince)}` : "for nobody, since the decision log was empty"],
    [
      "Decisions",
      `${count(progress.items, "item")}: ${formatNumber(progress.keep)} keep, ${formatNumber(progress.revoke)} revoke, ${formatNumber(progress.undecided)} undecided`,
    ],
    closedAt && [
      outcomes ? "Completed" : "Cancelled",
      `${time(closedAt)}, by ${review.closedBy} (audit log entry ${review.closingSequence})`,
    ],
    outcomes && ["Outcomes", outcomesInWords(outcomes)],
    revokedIn !== undefined && ["Revocations made in revision", String(revokedIn)],
  ];
  return rows.filter((row) => !!row);
}
