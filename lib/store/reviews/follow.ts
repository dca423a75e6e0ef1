// What a change to the policy does to open reviews, and to the follow-ups of completed ones.
import { samePeriod } from "../../analysis/requests/own-roles";
import { chunksOf } from "../../base/collections";
import { sameData } from "../../base/json";
import { keyOfChange } from "../../policy/changes";
import { entitiesOf, joinKey, type Entities, type Period } from "../../policy/model";
import { KEYS_A_QUERY, type Transaction } from "../database";
import { followNames, type NameColumn } from "../follow-names";
import type { Followed } from "../followed";
import { recount } from "./tallies";

const IS_OPEN = `"reviewId" IN (SELECT id FROM "Review" WHERE status = 'open')`;

const userColumns = (revision: number): NameColumn[] => [
  {
    table: "ReviewItem",
    column: "user",
    where: `${IS_OPEN} AND "userGoneIn" IS NULL`,
    whenGone: `"userGoneIn" = ${revision}`,
  },
  { table: "ReviewItem", column: "lender", where: IS_OPEN },
  // What they decided stays theirs, under a name that a new user with their id does not have.
  {
    table: "ReviewItem",
    column: "reviewer",
    where: IS_OPEN,
    whenGone: `reviewer = CASE WHEN decision IS NULL THEN '' ELSE reviewer || ' (deleted)' END`,
  },
  { table: "Review", column: "nextReviewer", where: "true", whenGone: `"nextReviewer" = NULL` },
  { table: "FollowUp", column: "user", where: `"goneIn" IS NULL`, whenGone: `"goneIn" = ${revision}` },
];

const roleColumns = (revision: number): NameColumn[] => [
  {
    table: "ReviewItem",
    column: "role",
    where: `${IS_OPEN} AND "roleGoneIn" IS NULL`,
    whenGone: `"roleGoneIn" = ${revision}`,
  },
  { table: "ReviewRole", column: "trackedName", where: `"goneIn" IS NULL`, whenGone: `"goneIn" = ${revision}` },
  { table: "FollowUp", column: "role", where: `"goneIn" IS NULL`, whenGone: `"goneIn" = ${revision}` },
];

/**
 * The periods that are still the reviewed grant. One that replaces a reviewed period is an edit of it. One that is
 * only added, or comes after a revocation, is a new grant, which nobody has reviewed.
 */
function periodsStillReviewed(reviewed: Period[], before: Period[], after: Period[]): Period[] {
  const isIn = (periods: Period[]) => (period: Period) => periods.some((other) => samePeriod(period, other));
  const kept = reviewed.filter(isIn(after));
  return kept.length === reviewed.length ? kept : [...kept, ...after.filter((period) => !isIn(before)(period))];
}

/** Gives a function that finds what an entity is after the plan, under the key that it then has. */
function successorFinder({ policy, plan, users, roles }: Followed) {
  const changed = new Map(plan.changes.map((change) => [joinKey(change.kind, keyOfChange(change)), change.after]));
  const find = <K extends "membership" | "delegation" | "role">(kind: K, ...key: (string | undefined)[]) => {
    if (key.includes(undefined)) return undefined;
    const joined = joinKey(...(key as string[]));
    const after = changed.get(joinKey(kind, joined));
    return (after === undefined ? entitiesOf(policy, kind).get(joined) : after) as Entities[K] | null | undefined;
  };
  const user = (id: string) => (users.gone.has(id) ? undefined : (users.moved.get(id) ?? id));
  const role = (name: string) => (roles.gone.has(name) ? undefined : (roles.moved.get(name) ?? name));
  return {
    membership: (before: Entities["membership"]) => find("membership", "static", role(before.role), user(before.user)),
    delegation: (before: Entities["delegation"]) =>
      find("delegation", role(before.role), user(before.by), user(before.to)),
    role: (before: Entities["role"]) => find("role", "static", role(before.name)),
  };
}

/** The memberships and delegations whose periods change, by their old names. */
function editedGrants(followed: Followed) {
  const successor = successorFinder(followed);
  const edits = followed.plan.changes.flatMap(({ kind, before }) => {
    if (kind === "membership" && before?.layer === "static")
      return {
        role: before.role,
        user: before.user,
        lender: "",
        before: before.periods,
        after: successor.membership(before)?.periods ?? [],
      };
    if (kind !== "delegation" || !before) return [];
    return {
      role: before.role,
      user: before.to,
      lender: before.by,
      before: before.periods,
      after: successor.delegation(before)?.periods ?? [],
    };
  });
  return edits.filter(({ before, after }) => !sameData(before, after));
}

async function followPeriods(transaction: Transaction, followed: Followed, reviewIds: string[]): Promise<void> {
  for (const edits of chunksOf(editedGrants(followed), KEYS_A_QUERY)) {
    const sent = JSON.stringify(edits.map(({ role, user, lender }, index) => ({ index, role, user, lender })));
    const items = await transaction.$queryRaw<{ index: number; reviewId: string; position: number; periods: string }[]>`
      SELECT index, "reviewId", position, periods
      FROM json_to_recordset(${sent}::json) AS edit(index int, role text, "user" text, lender text)
      JOIN "ReviewItem" item USING (role, "user")
      WHERE "reviewId" = ANY(${reviewIds}::text[]) AND coalesce(item.lender, '') = edit.lender AND "goneIn" IS NULL`;
    const rows = items.map(({ index, periods, ...key }) => {
      const left = periodsStillReviewed(JSON.parse(periods), edits[index]?.before ?? [], edits[index]?.after ?? []);
      return { ...key, periods: JSON.stringify(left), goneIn: left.length === 0 ? followed.revision : null };
    });
    if (rows.length === 0) continue;
    await transaction.$executeRaw`
      UPDATE "ReviewItem" item SET periods = sent.periods, "goneIn" = sent."goneIn",
        "formerPeriods" = item.periods, "editedIn" = ${followed.revision}
      FROM json_to_recordset(${JSON.stringify(rows)}::json) AS sent("reviewId" text, position int, periods text, "goneIn" int)
      WHERE item."reviewId" = sent."reviewId" AND item.position = sent.position AND item.periods <> sent.periods`;
  }
}

/** A rename may rewrite a rule, which is then still the rule that was reviewed. */
async function followRules(transaction: Transaction, followed: Followed, reviewIds: string[]): Promise<void> {
  const successor = successorFinder(followed);
  for (const { kind, before } of followed.plan.changes) {
    if (kind !== "role" || before?.layer !== "static" || before.rule === undefined) continue;
    const { rule } = successor.role(before) ?? {};
    if (rule === undefined || rule === before.rule) continue;
    const where = { role: before.name, rule: before.rule };
    await transaction.reviewItem.updateMany({
      where: { ...where, reviewId: { in: reviewIds }, user: null },
      data: { rule },
    });
    await transaction.followUp.updateMany({ where, data: { rule } });
  }
}

/** An undo brings back the very grant, user or role that was reviewed. */
async function followUndo(transaction: Transaction, undone: number, reviewIds: string[]): Promise<void> {
  const reviewId = { in: reviewIds };
  await transaction.reviewItem.updateMany({ where: { reviewId, userGoneIn: undone }, data: { userGoneIn: null } });
  await transaction.reviewItem.updateMany({ where: { reviewId, roleGoneIn: undone }, data: { roleGoneIn: null } });
  await transaction.reviewRole.updateMany({ where: { goneIn: undone }, data: { goneIn: null } });
  await transaction.followUp.updateMany({ where: { goneIn: undone }, data: { goneIn: null } });
  await transaction.$executeRaw`
    UPDATE "ReviewItem" SET periods = "formerPeriods", "goneIn" = NULL, "editedIn" = NULL
    WHERE "reviewId" = ANY(${reviewIds}::text[]) AND "editedIn" = ${undone}`;
}

/** Call it under the log's lock. With an id, it is a review that has missed this revision. */
export async function followInReviews(transaction: Transaction, followed: Followed, onlyId?: string): Promise<void> {
  const { plan, users, roles, disabled, undoes } = followed;
  if (undoes === undefined && plan.changes.every(({ before }) => !before)) return;
  const reviews = await transaction.review.findMany({ where: { id: onlyId }, select: { id: true, status: true } });
  if (reviews.length === 0) return;
  const openIds = reviews.filter(({ status }) => status === "open").map(({ id }) => id);

  if (openIds.length > 0) await followPeriods(transaction, followed, openIds);
  if (plan.renames?.length) await followRules(transaction, followed, openIds);
  const reviewers = [...users.gone, ...users.moved.keys(), ...disabled];
  const toRecount = new Set<string>();
  for (const ids of chunksOf(reviewers, KEYS_A_QUERY))
    for (const { reviewId } of await transaction.reviewTally.findMany({
      where: { reviewId: { in: openIds }, reviewer: { in: ids } },
    }))
      toRecount.add(reviewId);
  await followNames(transaction, users, userColumns(followed.revision));
  await followNames(transaction, roles, roleColumns(followed.revision));
  if (undoes !== undefined) await followUndo(transaction, undoes, openIds);
  // What a disabled reviewer has decided stays theirs.
  for (const ids of chunksOf(disabled, KEYS_A_QUERY))
    await transaction.reviewItem.updateMany({
      where: { reviewId: { in: openIds }, reviewer: { in: ids }, decision: null },
      data: { reviewer: "" },
    });
  for (const id of toRecount) await recount(transaction, id);
}
