import { addTo } from "../../base/collections";
import { overlap } from "../../policy/document/merge-periods";
import { joinKey, type Period } from "../../policy/model";
import type { Outcomes } from "../kinds";
import { RoleBook } from "../role-book";
import { timezoneFor } from "./attribute-columns";
import { edited, mergeBook } from "./edit-policy";
import type { Field } from "./layout";
import type { Row } from "./sheet";
import { rowsByStatus } from "./status";
import type { Table } from "./table";
import { ColumnValues } from "./values";

function periodReader(table: Table): (row: Row) => Period {
  function valuesOf(field: Field): ColumnValues | undefined {
    const column = table.column(field);
    return column && new ColumnValues(table, column, timezoneFor(table));
  }
  const readFrom = valuesOf("from")?.reader("timestamp");
  const readUntil = valuesOf("until")?.endReader({ includesLastDay: false });
  const readThrough = valuesOf("through")?.endReader({ includesLastDay: true });
  return (row) => {
    const from = readFrom?.(row) as string | undefined;
    const ends = [readUntil?.(row), readThrough?.(row)].filter((end) => end !== undefined);
    const [until] = ends.sort((one, other) => Date.parse(one) - Date.parse(other));
    if (from && until && Date.parse(from) >= Date.parse(until))
      table.fail(row, table.column("until") ?? table.column("through")!, "The period must end later than it starts.");
    return { from, until };
  };
}

/** Members of static roles, perhaps each for a period. */
export function importAssignments(table: Table): Outcomes {
  const periodIn = periodReader(table);
  const { enabled, disabled } = rowsByStatus(table);
  const book = new RoleBook();
  const listed = new Map<string, Period[]>();
  for (const row of enabled) {
    const user = table.name(row, "user");
    const roles = table.names(row, "role");
    const period = periodIn(row);
    if (user === undefined) continue;
    for (const name of roles) {
      addTo(listed, joinKey("static", name, user), period);
      book.assign(book.role(name), user, period);
    }
  }
  // So that replacing takes these members away.
  for (const row of disabled) for (const name of table.names(row, "role")) book.role(name);
  const merged = mergeBook(book, table.base, table.report);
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
