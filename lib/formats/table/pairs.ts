import { quote } from "../../base/text/phrases";
import { LIMITS } from "../../policy/limits";
import { ALL_OPERATIONS, joinKey } from "../../policy/model";
import type { Outcomes } from "../kinds";
import { RoleBook } from "../role-book";
import { outcomesOfGrants } from "./edit-policy";
import { DEFAULT_OPERATION } from "./labels";
import { operationsReader } from "./operations";
import type { Row } from "./sheet";
import { rowsByStatus } from "./status";
import type { Table } from "./table";

export interface Pair {
  user: string;
  type: string;
  operation: string;
}

const ROLE_PREFIX = "direct:";

const keyOf = ({ user, type, operation }: Pair) => joinKey(user, type, operation);

/** Who may do what, a row each: a user, an object type, and an operation, which is "access" unless given. */
export function pairsIn(table: Table): Pair[] {
  const column = table.column("operation");
  const operationsIn = operationsReader(table);
  function pairsOf(row: Row): Pair[] {
    const user = table.name(row, "user", LIMITS.nameLength - ROLE_PREFIX.length);
    const type = table.name(row, "type");
    if (!user || !type) return [];
    const operations = operationsIn && row.cells[column!.index] ? operationsIn(row, type) : [DEFAULT_OPERATION];
    if (operations.includes(ALL_OPERATIONS)) table.fail(row, column!, '"*" cannot name an operation.');
    return operations.map((operation) => ({ user, type, operation }));
  }
  const { enabled, disabled } = rowsByStatus(table);
  const pairs = new Map<string, Pair>();
  for (const row of enabled) for (const pair of pairsOf(row)) pairs.set(keyOf(pair), pair);
  for (const row of disabled) {
    const clash = pairsOf(row).find((pair) => pairs.has(keyOf(pair)));
    if (clash) table.fail(row, table.column("type")!, `This row denies ${quote(clash.user)} what another row grants.`);
  }
  table.report.throwIfAny();
  return [...pairs.values()];
}

/** Only roles grant, so each user gets one of their own. */
export function importPairs(table: Table): Outcomes {
  const book = new RoleBook();
  for (const { user, type, operation } of pairsIn(table)) {
    const role = book.role(ROLE_PREFIX + user);
    role.grant(type, operation);
    if (role.members.length === 0) book.assign(role, user);
  }
  return outcomesOfGrants(book, table.base, table.report);
}
