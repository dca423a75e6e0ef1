import { own } from "../base/json";
import { invalidField } from "../base/refusal";
import { didYouMean } from "../base/text/nearest-name";
import { joinWords, quote } from "../base/text/phrases";
import type { LogEntry } from "../store/history";

/** Each type of event, with what its actor did. */
export const DEEDS = {
  "policy.changed": "changed the policy",
  "policy.conflict": "put someone in conflict with separation of duties",
  "directory.changed": "changed what comes from the directory",
  "request.created": "asked for access",
  "request.self_activated": "activated a role",
  "request.stage_approved": "approved one stage of a request",
  "request.approved": "gave the last approval to a request",
  "request.denied": "denied a request",
  "request.cancelled": "cancelled a request",
  "request.expired": "closed a request that had lapsed",
  "request.ended": "ended a grant",
  "request.changed": "changed the dates of a grant, or brought it back",
  "task.completed": "completed a task",
  "review.started": "started an access review",
  "review.decided": "decided in an access review",
  "review.reassigned": "reassigned items of an access review",
  "review.reminded": "reminded the reviewers of an access review",
  "review.completed": "completed an access review",
  "review.cancelled": "cancelled an access review, or its repeats",
  "draft.discarded": "discarded a draft",
  "sign_in.succeeded": "signed in",
  "sign_in.refused": "was refused at sign-in",
  "account.created": "created an account",
  "account.updated": "changed an account",
  "account.deleted": "deleted an account",
  "account.password_set": "set a password",
  "key.created": "created an API key",
  "key.revoked": "revoked an API key",
  "decision_log.configured": "changed how decisions are logged",
  "webhook.created": "added a webhook",
  "webhook.updated": "changed a webhook",
  "webhook.deleted": "deleted a webhook",
  "webhook.secret_rotated": "gave a webhook a new secret",
  "webhook.entry_skipped": "made a webhook skip an entry",
  "log.other": "did something else that is logged",
} as const;
export type EventType = keyof typeof DEEDS;

export const EVENT_TYPES = Object.keys(DEEDS) as EventType[];
export const ALL_EVENTS = "*";
/** Sent only when someone asks for it, whatever the webhook listens for. */
export const TEST_EVENT = "webhook.test";

const TYPE_OF_ACTION: Record<string, EventType> = {
  "user.keepDisabled": "directory.changed",
  "request.create": "request.created",
  "request.activate": "request.self_activated",
  "request.approveStage": "request.stage_approved",
  "request.approve": "request.approved",
  "request.deny": "request.denied",
  "request.cancel": "request.cancelled",
  "request.expire": "request.expired",
  "request.end": "request.ended",
  "request.redate": "request.changed",
  "request.restore": "request.changed",
  "task.complete": "task.completed",
  "review.start": "review.started",
  "review.decide": "review.decided",
  "review.reassign": "review.reassigned",
  "review.remind": "review.reminded",
  "review.complete": "review.completed",
  "review.cancel": "review.cancelled",
  "review.stop": "review.cancelled",
  "draft.discard": "draft.discarded",
  "sign-in": "sign_in.succeeded",
  "sign-in.refused": "sign_in.refused",
  "sign-in.refusals": "sign_in.refused",
  "account.create": "account.created",
  "account.update": "account.updated",
  "account.delete": "account.deleted",
  "account.password": "account.password_set",
  "key.create": "key.created",
  "key.revoke": "key.revoked",
  "decisionLog.configure": "decision_log.configured",
  "webhook.create": "webhook.created",
  "webhook.update": "webhook.updated",
  "webhook.delete": "webhook.deleted",
  "webhook.rotate": "webhook.secret_rotated",
  "webhook.skip": "webhook.entry_skipped",
};

/** Every entry has one at least, and its own comes first. Whatever makes a revision is also a change to the policy. */
export function eventsOf(
  { action, revision }: Pick<LogEntry, "action" | "revision">,
  hasConflicts: boolean,
): [EventType, ...EventType[]] {
  const named = action.startsWith("directory.") ? "directory.changed" : own(TYPE_OF_ACTION, action);
  if (revision === null) return [named ?? "log.other"];
  const conflict: EventType[] = hasConflicts ? ["policy.conflict"] : [];
  return named ? [named, "policy.changed", ...conflict] : ["policy.changed", ...conflict];
}

/** From "key.created", "key.*". */
const familyOf = (type: EventType) => type.replace(/\..*/, ".*");

export function listensFor(patterns: readonly string[], type: EventType): boolean {
  return [ALL_EVENTS, familyOf(type), type].some((pattern) => patterns.includes(pattern));
}

const PATTERNS = [...new Set([ALL_EVENTS, ...EVENT_TYPES.flatMap((type) => [familyOf(type), type])])];

/** Gives them once each, and in a fixed order. An empty list could be meant as all or as none, so it is refused. */
export function readPatterns(sent: readonly string[]): string[] {
  if (sent.length === 0) throw invalidField("events", `Choose one or more events, or "${ALL_EVENTS}" for all of them.`);
  const unknown = sent.find((pattern) => !PATTERNS.includes(pattern));
  if (unknown !== undefined) {
    const known = `The events are ${joinWords(EVENT_TYPES)}. "policy.*" is all that start so, and "*" is all.`;
    throw invalidField("events", `There is no event ${quote(unknown)}.${didYouMean(unknown, PATTERNS)} ${known}`);
  }
  return sent.includes(ALL_EVENTS) ? [ALL_EVENTS] : PATTERNS.filter((pattern) => sent.includes(pattern));
}
