import { addTo } from "../../base/collections";
import { overlap } from "../../policy/document/merge-periods";
import { joinKey, type Period, type Policy } from "../../policy/model";
import type { Outcomes } from "../kinds";
import { RoleBook } from "../role-book";
import { timezoneFor } from "./attribute-columns";
import { edited, mergeBook } from "./edit-policy";
import type { Table } from "./table";
import { ColumnValues } from "./values";

/** Members of static roles, perhaps each for a period. */
export function importAssignments(table: Table, base: Policy): Outcomes {
  const [readFrom, readUntil] = [table.column("from"), table.column("until")].map(
    (column) => column && new ColumnValues(table, column, timezoneFor(table, base)).reader("timestamp"),
  );
  const book = new RoleBook();
  const listed = new Map<string, Period[]>();
  for (const row of table.rows) {
    const user = table.name(row, "user");
    const roles = table.names(row, "role");
    const period = { from: readFrom?.(row), until: readUntil?.(row) } as Period;
    if (period.from && period.until && Date.parse(period.from) >= Date.parse(period.until))
      table.fail(row, table.column("until")!, "The period must end later than it starts.");
    if (user === undefined) continue;
    for (const name of roles) {
      addTo(listed, joinKey("static", name, user), period);
      book.assign(book.role(name), user, period);
    }
  }
  const merged = mergeBook(book, base, table.report);
  return {
    merge: () => merged,
    replace: edited(merged, (policy) => {
      for (const [key, membership] of merged.membership) {
        if (membership.layer !== "static" || !book.roles.has(membership.role)) continue;
        const stated = listed.get(key) ?? [];
        const periods = membership.periods.filter((period) => stated.some((other) => overlap(period, other)));
        if (periods.length > 0) policy.membership.set(key, { ...membership, periods });
        else policy.membership.delete(key);
      }
    }),
  };
}
