import { quote } from "../../base/text/phrases";
import type { Policy } from "../../policy/model";
import type { Outcomes } from "../kinds";
import { DEFAULT_OPERATION } from "../pairs";
import { flag } from "../report";
import { RoleBook } from "../role-book";
import { outcomesOfGrants } from "./edit-policy";
import type { Row } from "./sheet";
import { itemsIn, type Table } from "./table";
import { parseMark } from "./values";

type Label = [type: string, operation?: string];

/** `chart:read` and `chart.read` name an operation too, unless the policy has a type of that very name. */
function readLabel(label: string, base: Policy): Label {
  const [, type, operation] = /^(.+):([^:]+)$/.exec(label) ?? /^(.+)\.([^.]+)$/.exec(label) ?? [];
  return type && operation && !base.objectType.has(label) ? [type.trim(), operation.trim()] : [label];
}

function labelsIn(table: Table, row: Row, base: Policy): Label[] {
  if (!table.column("operation")) return table.names(row, "type").map((label) => readLabel(label, base));
  const type = table.name(row, "type");
  const operations = table.names(row, "operation");
  return type === undefined ? [] : operations.map((operation) => [type, operation]);
}

/** A row for each role and permission. */
export function importGrants(table: Table, base: Policy): Outcomes {
  const book = new RoleBook();
  for (const row of table.rows) {
    const roles = table.names(row, "role");
    const labels = labelsIn(table, row, base);
    for (const role of roles)
      for (const [type, operation = DEFAULT_OPERATION] of labels) book.role(role).grant(type, operation);
  }
  return outcomesOfGrants(book, base, table.report);
}

/** A remark must not become an operation: each has to be one that the type has, or for a new type a single word. */
function namesOperations(text: string, type: string, base: Policy): boolean {
  const known = base.objectType.get(type)?.operations;
  return itemsIn(text).every((item) => (known ? known.includes(item) : !/\s/.test(item)));
}

/** Roles down the side and permissions along the top, or the other way round. */
export function importMatrix(table: Table, base: Policy): Outcomes {
  const rolesGoDown = table.column("role") !== undefined;
  if (!rolesGoDown && !table.column("type")) {
    table.failMissing("role", flag("column", "1=type"));
    throw table.report.error();
  }
  // Beside a column of roles, "object" or "action" is the name of a type.
  if (rolesGoDown) for (const field of ["type", "operation"] as const) delete table.column(field)?.field;
  const book = new RoleBook();
  const grid = table.others().filter(({ header }) => header);
  for (const row of table.rows) {
    const [rowRole, rowLabels] = rolesGoDown
      ? [table.name(row, "role"), undefined]
      : [undefined, labelsIn(table, row, base)];
    if (rolesGoDown && rowRole === undefined) continue;
    for (const column of grid) {
      const role = book.role(rowRole ?? column.header);
      const text = table.text(row, column);
      const mark = text ? parseMark(text) : false;
      if (mark === false) continue;
      for (const [type, operation] of rowLabels ?? [readLabel(column.header, base)]) {
        if (mark) role.grant(type, operation ?? DEFAULT_OPERATION);
        else if (!operation && namesOperations(text, type, base))
          for (const listed of itemsIn(text)) role.grant(type, listed);
        else
          table.fail(
            row,
            column,
            `Expected x, yes, no${operation ? "" : ", operations"} or nothing, but found ${quote(text)}.`,
          );
      }
    }
  }
  return outcomesOfGrants(book, base, table.report);
}
