import { quote } from "../../base/text/phrases";
import { ALL_OPERATIONS } from "../../policy/model";
import type { Outcomes } from "../kinds";
import { RoleBook } from "../role-book";
import { outcomesOfGrants } from "./edit-policy";
import { DEFAULT_OPERATION, readLabel, type Label } from "./labels";
import { operationsReader } from "./operations";
import type { Row } from "./sheet";
import { rowsByStatus } from "./status";
import type { Table } from "./table";

/** A row for each role and permission. */
export function importGrants(table: Table): Outcomes {
  const operationsIn = operationsReader(table);
  function labelsIn(row: Row): Label[] {
    if (!operationsIn) return table.names(row, "type").map((label) => readLabel(label, table.base));
    const type = table.name(row, "type");
    return type === undefined ? [] : operationsIn(row, type).map((operation) => [type, operation]);
  }
  const { enabled, disabled } = rowsByStatus(table);
  const book = new RoleBook();
  for (const row of enabled) {
    const labels = labelsIn(row);
    for (const role of table.names(row, "role").map((name) => book.role(name)))
      for (const [type, operation = DEFAULT_OPERATION] of labels) role.grant(type, operation);
  }
  for (const row of disabled) {
    for (const role of table.names(row, "role").map((name) => book.role(name))) {
      for (const [type, operation = DEFAULT_OPERATION] of labelsIn(row)) {
        const granted = role.permissions.get(type);
        if (!granted || !(operation === ALL_OPERATIONS || granted.has(ALL_OPERATIONS) || granted.has(operation)))
          continue;
        const cause = `This row denies ${quote(role.name)} what another row grants.`;
        table.fail(row, table.column("type")!, `${cause} Roles only grant, so list just what it may do.`);
      }
    }
  }
  return outcomesOfGrants(book, table.base, table.report);
}
