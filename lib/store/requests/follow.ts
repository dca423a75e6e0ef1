// What a change to the policy does to requests. A grant is a period of a membership, which anyone may have edited.
import { samePeriod } from "../../analysis/requests/own-roles";
import { chunksOf, groupBy } from "../../base/collections";
import { entityOf, type Plan } from "../../policy/changes";
import { endOf } from "../../policy/document/merge-periods";
import { joinKey, type Period } from "../../policy/model";
import type { Fates } from "../../policy/renames/fates";
import { KEYS_A_QUERY, type Transaction } from "../database";
import type { Actor } from "../log";
import { advanceRequest } from "./events";
import { periodOfGrant, readGrantsOf, statusAt, type AccessRequest } from "./records";

interface Committed {
  actor: Actor;
  revision: number;
  plan: Plan;
  users: Fates;
  roles: Fates;
  /** By their new ids. */
  disabled: string[];
}

/** A grant that a plan takes away, cuts short, makes into something else, or brings back. */
export interface TouchedGrant {
  request: AccessRequest;
  fate: "removed" | "shortened" | "extended" | "restored";
  until?: string;
}

const isClosed = ({ from, until }: Period) => from !== undefined && until !== undefined;

function fateOf(request: AccessRequest, periods: Period[]): TouchedGrant | undefined {
  const granted = periodOfGrant(request);
  if (periods.some((period) => samePeriod(period, granted))) return undefined;
  const successor = periods.find(({ from }) => from === granted.from);
  if (!successor) return { request, fate: "removed" };
  return { request, fate: endOf(successor) < endOf(granted) ? "shortened" : "extended", until: successor.until };
}

/** Takes the requests of one user for one role, newest first. Each period is the grant of one request at most. */
function fatesAmong(requests: AccessRequest[], before: Period[], after: Period[]): TouchedGrant[] {
  const live = requests.filter(({ status }) => status === "approved");
  const isOf = (request: AccessRequest) => (period: Period) => samePeriod(period, periodOfGrant(request));
  const added = after.filter((period) => !before.some((other) => samePeriod(period, other)));
  const touched = live.flatMap((request) => fateOf(request, [...after.filter(isOf(request)), ...added]) ?? []);
  for (const period of added) {
    const isClaimed = live.some((request) => periodOfGrant(request).from === period.from);
    const request = isClaimed ? undefined : requests.find((ended) => isOf(ended)(period));
    if (request) touched.push({ request, fate: "restored" });
  }
  return touched;
}

/** It goes by the names that the records have, so before a commit it passes over what the plan renames. */
export async function findTouchedGrants(db: Transaction, { changes }: Plan): Promise<TouchedGrant[]> {
  const edited = changes
    .filter((change) => change.kind === "membership")
    .filter(({ before, after }) => before?.periods.some(isClosed) || after?.periods.some(isClosed))
    .filter((change) => entityOf(change).layer === "static");
  const grants = await readGrantsOf(db, new Set(edited.map((change) => entityOf(change).user)), Date.now());
  const byMembership = groupBy(grants, ({ role, user }) => joinKey(role, user));
  return edited.flatMap((change) => {
    const { role, user } = entityOf(change);
    const requests = byMembership.get(joinKey(role, user)) ?? [];
    return fatesAmong(requests, change.before?.periods ?? [], change.after?.periods ?? []);
  });
}

async function followInGrants(transaction: Transaction, { actor, revision, plan }: Committed): Promise<void> {
  for (const { request, fate, until } of await findTouchedGrants(transaction, plan)) {
    const notes = {
      removed: `The assignment was revoked or replaced in revision ${revision}.`,
      extended: `It was made into a longer assignment in revision ${revision}, which no longer depends on this request.`,
      shortened: `The assignment was shortened in revision ${revision}.`,
      restored: `The assignment was brought back in revision ${revision}.`,
    };
    const kind = fate === "removed" || fate === "extended" ? "ended" : fate;
    const grant = fate === "shortened" && until ? { grantUntil: new Date(until) } : {};
    await advanceRequest(transaction, request, { kind, actor, note: notes[fate] }, grant);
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

/** One statement for all names, since two may be swapped. */
async function followNames(transaction: Transaction, { users, roles }: Committed): Promise<void> {
  const listed = ({ moved }: Fates) => JSON.stringify(Array.from(moved, ([old, name]) => ({ old, name })));
  if (users.moved.size > 0) {
    await transaction.$executeRaw`
      UPDATE "AccessRequest" SET "user" = moved.name FROM json_to_recordset(${listed(users)}::json) AS moved(old text, name text)
      WHERE "user" = moved.old AND NOT "isUserGone"`;
    await transaction.$executeRaw`
      UPDATE "RequestEvent" SET "user" = moved.name FROM json_to_recordset(${listed(users)}::json) AS moved(old text, name text)
      WHERE "user" = moved.old AND NOT "isUserGone"`;
  }
  if (roles.moved.size > 0)
    await transaction.$executeRaw`
      UPDATE "AccessRequest" SET role = moved.name FROM json_to_recordset(${listed(roles)}::json) AS moved(old text, name text)
      WHERE role = moved.old AND NOT "isRoleGone"`;
}

export async function followInRequests(transaction: Transaction, committed: Committed): Promise<void> {
  const { actor, users, roles, disabled } = committed;
  for (const ids of chunksOf(users.gone, KEYS_A_QUERY)) {
    const where = { user: { in: ids }, isUserGone: false } as const;
    await close(transaction, actor, where, "The user was deleted.", true);
    await transaction.accessRequest.updateMany({ where, data: { isUserGone: true } });
    await transaction.requestEvent.updateMany({ where, data: { isUserGone: true } });
  }
  for (const names of chunksOf(roles.gone, KEYS_A_QUERY)) {
    const where = { role: { in: names }, isRoleGone: false } as const;
    await close(transaction, actor, where, "The role was deleted.", true);
    await transaction.accessRequest.updateMany({ where, data: { isRoleGone: true } });
  }
  await followNames(transaction, committed);
  // Their grants go in a commit of their own, as they do for anyone who may no longer ask.
  for (const ids of chunksOf(disabled, KEYS_A_QUERY))
    await close(transaction, actor, { user: { in: ids }, isUserGone: false }, "The user was disabled.", false);
  await followInGrants(transaction, committed);
}
