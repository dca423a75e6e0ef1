import { count } from "../../base/text/phrases";
import { forEachInSteps, type Work } from "../../base/work";
import { listOf, type AccessChange, type List } from "./access-change";
import type { Impact } from "./impact";
import { addToTotal, countSharersInSteps, noTotal, type Total } from "./totals";

/**
 * The totals as a person reads them. Rows that are folded count apart, and a user who keeps a permission and gains
 * objects under it counts among those who gain. Likewise for losses.
 */
export type Headline = Record<List | "folded", Total>;

const objectsFieldOf = (list: string) =>
  list === "gained" ? "objectsGained" : list === "lost" ? "objectsLost" : undefined;

/** Whether a row is shown under one of the headline's totals. */
export function countsAs(change: AccessChange, list: string): boolean {
  if (change.isMinor) return list === "folded";
  const field = objectsFieldOf(list);
  return listOf(change) === list || (listOf(change) === "changed" && field !== undefined && !!change[field]);
}

export function* findHeadlineInSteps({ users }: Impact): Work<Headline> {
  const headline = { gained: noTotal(), lost: noTotal(), changed: noTotal(), later: noTotal(), folded: noTotal() };
  function add([changes, sharing]: [readonly AccessChange[], number]): void {
    for (const [list, total] of Object.entries(headline)) {
      const rows = changes.filter((change) => countsAs(change, list));
      addToTotal(total, rows, sharing);
    }
  }
  yield* forEachInSteps(yield* countSharersInSteps(users), add, 1);
  return headline;
}

export function foldedInWords({ users, permissions }: Total): string {
  return `For ${count(users, "user")}, ${count(permissions, "permission stays the same, but comes", "permissions stay the same, but come")} from a different role. That matters only if an application activates just some of a user's roles.`;
}
