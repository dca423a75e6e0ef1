// What a change to the policy does to requests. A grant is a period of a membership, which anyone may have edited.
import { samePeriod } from "../../analysis/requests/own-roles";
import { chunksOf, groupBy } from "../../base/collections";
import { own } from "../../base/json";
import { entityOf, type Plan } from "../../policy/changes";
import { endOf, overlap, startOf } from "../../policy/document/merge-periods";
import { joinKey, type Period } from "../../policy/model";
import { KEYS_A_QUERY, type Transaction } from "../database";
import { followNames, type NameColumn } from "../follow-names";
import type { Followed } from "../followed";
import type { Actor } from "../log";
import { advanceRequest } from "./events";
import { periodOfGrant, readGrantsOf, readOrphanedGrants, statusAt, type AccessRequest } from "./records";

/** A grant that a plan takes away, gives other dates, makes into something else, or brings back. */
export interface TouchedGrant {
  request: AccessRequest;
  fate: "removed" | "redated" | "extended" | "restored";
  /** What its record has to say from now on. */
  changes?: Partial<AccessRequest>;
}

interface Edit {
  role: string;
  user: string;
  before: Period[];
  after: Period[];
}

const isOf = (request: AccessRequest) => (period: Period) => samePeriod(period, periodOfGrant(request));

/** Whether a period gives nothing, from now on, beyond what was approved. */
function isApproved({ from, approvedUntil }: AccessRequest, period: Period, now: number): boolean {
  return Math.max(startOf(period), now) >= (from?.getTime() ?? now) && endOf(period) <= (approvedUntil?.getTime() ?? 0);
}

/** An undo or an old export can bring back a deleted user or role with its grant. A start that nobody chose is exact enough to tell it by. */
function mayBeOrphanOf({ role, user }: Edit, request: AccessRequest): boolean {
  const sameNames = [request.user === user, request.role === role];
  return request.from === null ? sameNames.includes(true) : !sameNames.includes(false);
}

/** Takes the requests for this membership, newest first. Each period is the grant of one request at most. */
function fatesIn(edit: Edit, requests: AccessRequest[], orphans: AccessRequest[], now: number): TouchedGrant[] {
  const { role, user, before, after } = edit;
  const live = requests.filter(({ status }) => status === "approved");
  const isNew = (period: Period) => !before.some((other) => samePeriod(period, other));
  const added = new Set(after.filter((period) => isNew(period) && !live.some((request) => isOf(request)(period))));
  const touched: TouchedGrant[] = [];
  for (const request of live.filter((granted) => !after.some(isOf(granted)))) {
    const successors = [...added].filter((period) => overlap(period, periodOfGrant(request)));
    const within = successors.find((period) => isApproved(request, period, now));
    if (!within) {
      touched.push({ request, fate: successors.length > 0 ? "extended" : "removed" });
      continue;
    }
    added.delete(within);
    const changes = { grantFrom: within.from ? new Date(within.from) : null, grantUntil: new Date(endOf(within)) };
    touched.push({ request, fate: "redated", changes });
  }
  const candidates = [...requests, ...orphans.filter((orphan) => mayBeOrphanOf(edit, orphan))];
  for (const period of added) {
    const request = candidates.find((ended) => ended.status === "ended" && isOf(ended)(period));
    if (request)
      touched.push({ request, fate: "restored", changes: { role, user, isRoleGone: false, isUserGone: false } });
  }
  return touched;
}

/** It goes by the names that the records have, so before a commit it passes over what the plan renames. */
export async function findTouchedGrants(db: Transaction, { changes }: Plan): Promise<TouchedGrant[]> {
  const edits = changes.flatMap((change): Edit | [] => {
    if (change.kind !== "membership" || entityOf(change).layer !== "static") return [];
    const edit = { ...entityOf(change), before: change.before?.periods ?? [], after: change.after?.periods ?? [] };
    return [...edit.before, ...edit.after].some(({ until }) => until !== undefined) ? edit : [];
  });
  if (edits.length === 0) return [];
  const now = Date.now();
  const grants = groupBy(await readGrantsOf(db, new Set(edits.map(({ user }) => user)), now), ({ role, user }) =>
    joinKey(role, user),
  );
  const orphans = await readOrphanedGrants(db, now);
  return edits.flatMap((edit) => fatesIn(edit, grants.get(joinKey(edit.role, edit.user)) ?? [], orphans, now));
}

async function followInGrants(transaction: Transaction, actor: Actor, { revision, plan }: Followed): Promise<void> {
  const notes = {
    removed: `The assignment was revoked or replaced in revision ${revision}.`,
    extended: `It was made into a longer assignment in revision ${revision}, which no longer depends on this request.`,
    redated: `The assignment was changed in revision ${revision}.`,
    restored: `The assignment was brought back in revision ${revision}.`,
  };
  for (const { request, fate, changes } of await findTouchedGrants(transaction, plan)) {
    const kind = fate === "removed" || fate === "extended" ? "ended" : fate;
    await advanceRequest(transaction, request, { kind, actor, note: notes[fate] }, changes);
  }
}

/** The requesters' attribute keeps the id, and whoever takes that next must not approve what was waiting. */
async function noteLostManagers(transaction: Transaction, { policy, users }: Followed): Promise<void> {
  for (const { id, user } of await transaction.accessRequest.findMany({ where: { status: "pending" } })) {
    const manager = own(policy.user.get(user)?.attributes, "manager");
    if (typeof manager === "string" && users.gone.has(manager))
      await transaction.accessRequest.update({ where: { id }, data: { lostManager: manager } });
  }
}

type Named = { user: { in: string[] }; isUserGone: false } | { role: { in: string[] }; isRoleGone: false };

async function close(transaction: Transaction, actor: Actor, named: Named, note: string, withGrants: boolean) {
  const where = { ...named, status: { in: ["pending" as const, "approved" as const] } };
  for (const request of await transaction.accessRequest.findMany({ where })) {
    const status = statusAt(request, Date.now());
    if (status === "pending") await advanceRequest(transaction, request, { kind: "cancelled", actor, note });
    if (status === "approved" && withGrants) await advanceRequest(transaction, request, { kind: "ended", actor, note });
  }
}

const USER_COLUMNS = ["AccessRequest", "RequestEvent"].map((table): NameColumn => ({
  table,
  column: "user",
  where: `NOT "isUserGone"`,
  whenGone: `"isUserGone" = true`,
}));
const ROLE_COLUMN = {
  table: "AccessRequest",
  column: "role",
  where: `NOT "isRoleGone"`,
  whenGone: `"isRoleGone" = true`,
};

/** Call it under the log's lock, once the revision is logged. */
export async function followInRequests(transaction: Transaction, actor: Actor, followed: Followed): Promise<void> {
  const { users, roles, disabled } = followed;
  for (const ids of chunksOf(users.gone, KEYS_A_QUERY))
    await close(transaction, actor, { user: { in: ids }, isUserGone: false }, "The user was deleted.", true);
  for (const names of chunksOf(roles.gone, KEYS_A_QUERY))
    await close(transaction, actor, { role: { in: names }, isRoleGone: false }, "The role was deleted.", true);
  if (users.gone.size > 0) await noteLostManagers(transaction, followed);
  await followNames(transaction, users, USER_COLUMNS);
  await followNames(transaction, roles, [ROLE_COLUMN]);
  // Their grants go in a commit of their own, as they do for anyone who may no longer ask.
  for (const ids of chunksOf(disabled, KEYS_A_QUERY))
    await close(transaction, actor, { user: { in: ids }, isUserGone: false }, "The user was disabled.", false);
  await followInGrants(transaction, actor, followed);
}
