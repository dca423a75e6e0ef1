import { count, quote } from "../../base/text/phrases";
import { keyOfChange, type Plan } from "../changes";
import type { Policy } from "../model";
import { changedIn, overlayOn } from "../overlay";
import { findHolders, findNameUses, holdersInWords, type NameHolder } from "./name-uses";

const MOST_NOTICES = 10;

/** The ids of the users whom a plan deletes, each with the rules and stored values that would still hold it. */
export function idsLeftBehind(policy: Policy, { changes, renames = [] }: Plan): Map<string, NameHolder[]> {
  const deleted = new Set<string>();
  for (const { kind, before, after } of changes) if (kind === "user" && before && !after) deleted.add(before.id);
  for (const { kind, from } of renames) if (kind === "user") deleted.delete(from);
  if (deleted.size === 0) return new Map();
  const after = overlayOn(policy);
  for (const change of changes) changedIn(after, change.kind).set(keyOfChange(change), change.after);
  return findHolders(after, findNameUses(after, "user.id"), (id) => deleted.has(id));
}

/** A plan that also says which ids it leaves behind. */
export function withDepartureNotices(policy: Policy, plan: Plan): Plan {
  const left = [...idsLeftBehind(policy, plan)];
  if (left.length === 0) return plan;
  const notices = left
    .slice(0, MOST_NOTICES)
    .map(
      ([id, holders]) =>
        `The id ${quote(id)} stays in ${holdersInWords(holders)}. A new user with that id would take the deleted one's place there.`,
    );
  if (left.length > MOST_NOTICES)
    notices.push(
      `So do the ids of ${count(left.length - MOST_NOTICES, "more deleted user")}. Findings lists them all.`,
    );
  return { ...plan, notices: [...(plan.notices ?? []), ...notices] };
}

/** A plan that also says where the ids of its new users stand already. */
export function withArrivalNotices(policy: Policy, plan: Plan): Plan {
  const created = new Set(
    plan.changes.flatMap(({ kind, before, after }) => (kind === "user" && after && !before ? after.id : [])),
  );
  for (const { kind, to } of plan.renames ?? []) if (kind === "user") created.delete(to);
  if (created.size === 0) return plan;
  const named = [...findHolders(policy, findNameUses(policy, "user.id"), (id) => created.has(id))];
  const notices = named
    .slice(0, MOST_NOTICES)
    .map(
      ([id, holders]) =>
        `The id ${quote(id)} already stands in ${holdersInWords(holders)}, which will mean the new user.`,
    );
  if (named.length > MOST_NOTICES)
    notices.push(`So do the ids of ${count(named.length - MOST_NOTICES, "more new user")}.`);
  return { ...plan, notices: [...(plan.notices ?? []), ...notices] };
}
