// Whoever edits a period that a request added is told what becomes of that request.
import { Refusal } from "../../base/refusal";
import { count, joinFew, quote } from "../../base/text/phrases";
import type { Plan } from "../../policy/changes";
import type { Database } from "../../store/database";
import { findTouchedGrants, type TouchedGrant } from "../../store/requests/follow";
import { findCompletedAmong } from "../../store/requests/tasks";

const named = (grants: TouchedGrant[]) =>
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
