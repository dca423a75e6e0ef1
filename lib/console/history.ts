import { own } from "../base/json";
import type { Cell } from "../formats/exported-table";
import type { ExportedEntry } from "../operations/history/export-history";
import type { AskedHistory } from "../operations/history/resolve-filter";
import { KIND_NOUNS } from "../policy/labels";
import { DAY, formatInstant } from "../rules/instant";
import type { HistorySubject } from "../store/history";
import { changeInWords } from "./change-words";
import { givenIn } from "./links";
import { fromWallInput } from "./times";

const ACTIONS: Record<string, string> = {
  "policy.replace": "Replaced the policy",
  "policy.merge": "Merged an import",
  "policy.undo": "Undid a change",
  "draft.publish": "Published a draft",
  "draft.discard": "Discarded a draft",
  "user.offboard": "Offboarded a user",
  "membership.save": "Assigned a role",
  "membership.delete": "Revoked a role",
  "delegation.delete": "Withdrew a delegation",
  "request.create": "Asked for access",
  "request.activate": "Self-activated a role",
  "request.approveStage": "Approved a stage",
  "request.approve": "Approved a request",
  "request.deny": "Denied a request",
  "request.cancel": "Cancelled a request",
  "request.expire": "Closed a lapsed request",
  "request.end": "Closed a granted request",
  "request.redate": "Changed a grant's dates",
  "request.restore": "Brought back a grant",
  "grant.start": "Granted a requested role",
  "grant.end": "Ended a requested role",
  "task.complete": "Completed a task",
  "owner.assign": "Assigned a role as its owner",
  "owner.revoke": "Revoked a role as its owner",
  "review.start": "Started an access review",
  "review.decide": "Decided in an access review",
  "review.reassign": "Reassigned review items",
  "review.remind": "Reminded reviewers",
  "review.complete": "Completed an access review",
  "review.revoke": "Revoked what a review decided",
  "review.cancel": "Cancelled an access review",
  "review.stop": "Stopped a review from repeating",
  "settings.save": "Changed the settings",
  "sign-in": "Signed in",
  "sign-in.refused": "Was refused at sign-in",
  "sign-in.refusals": "Counted refused sign-ins",
  "account.create": "Created an account",
  "account.update": "Changed an account",
  "account.delete": "Deleted an account",
  "account.password": "Set a password",
  "webhook.create": "Added a webhook",
  "webhook.update": "Changed a webhook",
  "webhook.delete": "Deleted a webhook",
  "webhook.rotate": "Gave a webhook a new secret",
  "webhook.skip": "Made a webhook skip an entry",
  "key.create": "Created an API key",
  "key.revoke": "Revoked an API key",
  "user.keepDisabled": "Kept a user disabled",
  "directory.user.create": "Provisioned a user",
  "directory.user.update": "Updated a provisioned user",
  "directory.user.deactivate": "Deactivated a user",
  "directory.user.reactivate": "Reactivated a user",
  "directory.user.delete": "Deprovisioned a user",
  "directory.group.create": "Provisioned a group",
  "directory.group.update": "Updated a group",
  "directory.group.delete": "Deprovisioned a group",
  "directory.configure": "Changed the directory's settings",
  "directory.refill": "Filled attributes from the directory",
  "directory.handOver": "Handed a role over to the directory",
  "decisionLog.configure": "Changed how decisions are logged",
};

const VERBS: Record<string, string> = { save: "Saved", rename: "Renamed", delete: "Deleted" };

export function actionInWords(action: string): string {
  const [kind = "", verb = ""] = action.split(".");
  const noun = own(KIND_NOUNS as Record<string, string[]>, kind)?.[0];
  return (
    own(ACTIONS, action) ??
    (noun && own(VERBS, verb) ? `${VERBS[verb]} ${/^[ao]/.test(noun) ? "an" : "a"} ${noun}` : action)
  );
}

/** Whole days, by the clocks of a zone. */
export function datesIn(query: URLSearchParams, zone: string): { from?: Date; until?: Date } {
  const startOf = (name: string, daysLater: number) => {
    const day = Date.parse(`${query.get(name)}T00:00Z`) + daysLater * DAY;
    const instant =
      day > 0 && day < Date.parse("9999-12-01")
        ? fromWallInput(new Date(day).toISOString().slice(0, 16), zone)
        : undefined;
    return instant === undefined ? undefined : new Date(instant);
  };
  return { from: startOf("from", 0), until: startOf("until", 1) };
}

export function historyFilterIn(query: URLSearchParams, zone: string): AskedHistory {
  return {
    ...datesIn(query, zone),
    actor: givenIn(query, "who"),
    what: givenIn(query, "what"),
    search: givenIn(query, "q"),
  };
}

export function subjectIn(query: URLSearchParams): HistorySubject | undefined {
  const [user, layer, role] = ["user", "layer", "role"].map((name) => givenIn(query, name));
  if (user) return { user };
  return layer && role ? { layer, role } : undefined;
}

export const HISTORY_COLUMNS = [
  "sequence",
  "revision",
  "at",
  "who",
  "action",
  "note",
  "change",
  "details",
  "before",
  "after",
  "hash",
];

function changeCells(change: ExportedEntry["changes"][number], zone: string): Cell[] {
  const { verb, label, fields } = changeInWords(change.read(), zone);
  const details = fields.map(({ name, before = "not set", after = "not set" }) => `${name}: ${before} → ${after}`);
  return [`${verb} ${label}`, details.join("; "), change.before, change.after];
}

/** A row for each change, and one for an entry that has none. */
export async function* historyCells(entries: AsyncIterable<ExportedEntry>, zone: string): AsyncIterable<Cell[]> {
  for await (const { sequence, revision, at, actor, action, note, hash, changes } of entries) {
    const lead = [sequence, revision, formatInstant(at.getTime()), actor, action, note];
    if (changes.length === 0) yield [...lead, undefined, undefined, undefined, undefined, hash];
    for (const change of changes) yield [...lead, ...changeCells(change, zone), hash];
  }
}
