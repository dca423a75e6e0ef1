// Whoever edits a period that a request added is told what becomes of that request.
import { Refusal } from "../../base/refusal";
import { count, joinFew, quote } from "../../base/text/phrases";
import type { Engine } from "../../engine/engine";
import { withoutRight } from "../../governance/requests/sweep";
import type { Plan } from "../../policy/changes";
import { joinKey } from "../../policy/model";
import { finalNames } from "../../policy/renames/rename";
import type { Database } from "../../store/database";
import { findTouchedGrants, type TouchedGrant } from "../../store/requests/follow";
import { readRequests, type AccessRequest } from "../../store/requests/records";
import { findCompletedAmong } from "../../store/requests/tasks";

const named = (grants: Pick<TouchedGrant, "request">[]) =>
  joinFew(grants.map(({ request }) => `${quote(request.role)} for ${quote(request.user)}`));

async function ofCompletedTasks(db: Database, touched: TouchedGrant[]): Promise<TouchedGrant[]> {
  const restored = touched.filter(({ fate }) => fate === "restored");
  const completed = await findCompletedAmong(
    db,
    restored.map(({ request }) => request),
  );
  return restored.filter(({ request }) => completed.has(request.task ?? ""));
}

/** Call it before the plan is committed. */
export async function grantNotices(db: Database, plan: Plan): Promise<string[]> {
  if (plan.renames?.length) return [];
  const touched = await findTouchedGrants(db, plan);
  const having = (fate: TouchedGrant["fate"]) => touched.filter((grant) => grant.fate === fate);
  const told = (grants: TouchedGrant[], sentence: (amount: string) => string) =>
    grants.length === 0 ? [] : `${sentence(count(grants.length, "requested grant"))}: ${named(grants)}.`;
  return [
    told(having("removed"), (amount) => `This revokes or replaces ${amount}`),
    told(having("extended"), (amount) => `This extends ${amount} into plain assignments, which no task ends`),
    told(having("restored"), (amount) => `This brings back ${amount} that had ended`),
    told(await ofCompletedTasks(db, touched), (amount) => `The task is completed for ${amount}, which will end again`),
  ].flat();
}

export async function refuseReopeningTasks(db: Database, plan: Plan): Promise<void> {
  const closed = await ofCompletedTasks(db, await findTouchedGrants(db, plan));
  if (closed.length > 0)
    throw new Refusal(
      "clash",
      `This would bring back ${named(closed)}, whose task is completed. It can be requested again.`,
    );
}

export const readLiveGrants = (db: Database): Promise<AccessRequest[]> =>
  readRequests(db, { status: "approved" }, Date.now());

/** A change that takes away someone's right to ask ends their grants a moment later, which its rows cannot show. */
export function forfeitNotices(before: Engine, after: Engine, plan: Plan, grants: AccessRequest[]): string[] {
  const now = before.clock();
  const users = finalNames(plan.renames ?? [], "user");
  const roles = finalNames(plan.renames ?? [], "staticRole");
  const lapsing = new Set(withoutRight(before, grants, now));
  const remaining = grants
    .filter((grant) => !lapsing.has(grant))
    .map((grant) => ({
      ...grant,
      user: users.get(grant.user) ?? grant.user,
      role: roles.get(grant.role) ?? grant.role,
    }))
    .filter(({ role, user }) => after.policy.membership.has(joinKey("static", role, user)));
  const forfeited = withoutRight(after, remaining, now);
  if (forfeited.length === 0) return [];
  const amount = count(forfeited.length, "requested grant");
  return [
    `Within seconds this also ends ${amount}, since the right to ask is lost: ${named(forfeited.map((request) => ({ request })))}.`,
  ];
}
