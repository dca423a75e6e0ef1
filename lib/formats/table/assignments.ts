import { joinKey, type Period, type Policy } from "../../policy/model";
import type { Outcomes } from "../kinds";
import { RoleBook } from "../role-book";
import { timezoneFor } from "./attribute-columns";
import { edited, mergeBook, removeWhere } from "./edit-policy";
import type { Table } from "./table";
import { ColumnValues } from "./values";

/** Members of static roles, perhaps each for a period. */
export function importAssignments(table: Table, base: Policy): Outcomes {
  const [readFrom, readUntil] = [table.column("from"), table.column("until")].map(
    (column) => column && new ColumnValues(table, column, timezoneFor(table, base)).reader("timestamp"),
  );
  const book = new RoleBook();
  const listed = new Set<string>();
  for (const row of table.rows) {
    const [user, roles] = [table.name(row, "user"), table.names(row, "role")];
    const period = { from: readFrom?.(row), until: readUntil?.(row) } as Period;
    if (period.from && period.until && Date.parse(period.from) >= Date.parse(period.until))
      table.fail(row, table.column("until")!, "The period must end later than it starts.");
    if (user === undefined) continue;
    for (const name of roles) {
      const [role, key] = [book.role(name), joinKey("static", name, user)];
      listed.add(key);
      // A table that says nothing of periods must not make a temporary member a permanent one.
      if (readFrom || readUntil || !base.membership.has(key)) book.assign(role, user, period);
    }
  }
  const merged = mergeBook(book, base, table.report);
  return {
    merge: () => merged,
    replace: edited(merged, (policy) =>
      removeWhere(
        policy.membership,
        ({ layer, role, user }) =>
          layer === "static" && book.roles.has(role) && !listed.has(joinKey(layer, role, user)),
      ),
    ),
  };
}
