import { forEachInSteps, type Work } from "../../base/work";
import { listOf, type AccessChange, type List } from "./access-change";

export interface Total {
  users: number;
  permissions: number;
}

/** The objects are those of access that remains. Each counts once for every user and permission. */
export type Totals = Record<List, Total> & Record<"objectsGained" | "objectsLost", Total & { objects: number }>;

type Users = readonly { changes: readonly AccessChange[] }[];

/** How many users share each list of changes. */
export function* countSharersInSteps(users: Users): Work<Map<readonly AccessChange[], number>> {
  const sharers = new Map<readonly AccessChange[], number>();
  yield* forEachInSteps(users, ({ changes }) => sharers.set(changes, (sharers.get(changes) ?? 0) + 1), 1);
  return sharers;
}

export const noTotal = (): Total => ({ users: 0, permissions: 0 });

/** Adds rows that each of so many users has. */
export function addToTotal(total: Total, rows: readonly AccessChange[], users: number): void {
  if (rows.length > 0) total.users += users;
  total.permissions += rows.length * users;
}

export function* findTotalsInSteps(users: Users): Work<Totals> {
  const lists = { gained: noTotal(), lost: noTotal(), changed: noTotal(), later: noTotal() };
  const objects = { objectsGained: { ...noTotal(), objects: 0 }, objectsLost: { ...noTotal(), objects: 0 } };
  function add([changes, sharing]: [readonly AccessChange[], number]): void {
    const rowsIn = (list: string) => changes.filter((change) => listOf(change) === list);
    for (const [list, total] of Object.entries(lists)) addToTotal(total, rowsIn(list), sharing);
    for (const field of ["objectsGained", "objectsLost"] as const) {
      const rows = rowsIn("changed").filter((change) => change[field]);
      addToTotal(objects[field], rows, sharing);
      for (const row of rows) objects[field].objects += (row[field]?.count ?? 0) * sharing;
    }
  }
  yield* forEachInSteps(yield* countSharersInSteps(users), add, 1);
  return { ...lists, ...objects };
}
