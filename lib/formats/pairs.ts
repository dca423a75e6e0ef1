import { LIMITS } from "../policy/limits";
import { ALL_OPERATIONS, joinKey, type Policy } from "../policy/model";
import type { Outcomes } from "./kinds";
import type { ReadOptions } from "./options";
import { Report } from "./report";
import { RoleBook } from "./role-book";
import { readDelimited } from "./table/delimited";
import { outcomesOfGrants } from "./table/edit-policy";
import { Table } from "./table/table";

export interface Pair {
  user: string;
  type: string;
  operation: string;
}

export const DEFAULT_OPERATION = "access";
const ROLE_PREFIX = "direct:";

/** Who may do what, a row each: a user, an object type, and an operation, which is "access" unless given. */
export function readPairs(bytes: Uint8Array, options: ReadOptions = {}, report = new Report()): Pair[] {
  return pairsIn(new Table("pairs", readDelimited(bytes, options, report, true), options, report));
}

function pairsIn(table: Table): Pair[] {
  const pairs = new Map<string, Pair>();
  const operations = table.column("operation");
  for (const row of table.rows) {
    const user = table.name(row, "user", LIMITS.nameLength - ROLE_PREFIX.length);
    const type = table.name(row, "type");
    const operation = operations && row.cells[operations.index] ? table.name(row, "operation") : DEFAULT_OPERATION;
    if (operation === ALL_OPERATIONS) table.fail(row, operations!, '"*" cannot name an operation.');
    if (user && type && operation) pairs.set(joinKey(user, type, operation), { user, type, operation });
  }
  table.report.throwIfAny();
  return [...pairs.values()];
}

/** Only roles grant, so each user gets one of their own. */
export function importPairs(table: Table, base: Policy): Outcomes {
  const book = new RoleBook();
  for (const { user, type, operation } of pairsIn(table)) {
    const role = book.role(ROLE_PREFIX + user);
    role.grant(type, operation);
    if (role.members.length === 0) book.assign(role, user);
  }
  return outcomesOfGrants(book, base, table.report);
}
