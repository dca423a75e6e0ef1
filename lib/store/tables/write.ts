import { addTo, chunksOf } from "../../base/collections";
import { sameData } from "../../base/json";
import { forEachInSteps } from "../../base/work";
import { inSlices, type Watch } from "../../jobs/slices";
import type { Change, Plan } from "../../policy/changes";
import type { Policy } from "../../policy/model";
import type { Transaction } from "../database";
import { deleteRows, insertRows, stoppable } from "./bulk";
import { followInDirectory } from "./directory";
import { PRIMARY_KEYS, rowsOf, type Table } from "./rows";
import { followInSessions } from "./sessions";

const TABLES = Object.keys(PRIMARY_KEYS) as Table[];

const CHANGES_A_BATCH = 250;
/** Their rows refer to other roles, which a later batch may make. */
const BETWEEN_ROLES: Table[] = ["Edge", "Pairing"];

/**
 * Takes settled changes, and the policy before them. It touches only the rows that differ, so what refers to an altered entity, such as a session,
 * stays. Rows are made a batch at a time, since all of them at once would take more memory than the policy does.
 */
export async function writeChanges(
  transaction: Transaction,
  policy: Policy,
  plan: Plan,
  { signal, onProgress }: Watch = {},
): Promise<void> {
  const { changes } = plan;
  const writer = stoppable(transaction, signal);
  const written = new Map<Table, object[]>();
  const deleted = new Map<Table, object[]>();
  function compare({ kind, before, after }: Change): void {
    const oldRows = rowsOf(kind, before);
    const newRows = rowsOf(kind, after);
    for (const table of Object.keys({ ...oldRows, ...newRows }) as Table[]) {
      const keyOf = (row: object) =>
        PRIMARY_KEYS[table].map((column) => (row as Record<string, unknown>)[column]).join("\0");
      const leftOver = new Map<string, object>(oldRows[table]?.map((row) => [keyOf(row), row]));
      for (const row of newRows[table] ?? []) {
        const key = leftOver.size > 0 ? keyOf(row) : "";
        if (!sameData(leftOver.get(key), row)) addTo(written, table, row);
        leftOver.delete(key);
      }
      for (const row of leftOver.values()) addTo(deleted, table, row);
    }
  }
  let done = 0;
  for (const batch of chunksOf(changes, CHANGES_A_BATCH)) {
    await inSlices(forEachInSteps(batch, compare), { signal });
    // A plain insert is much quicker than one that may have to update.
    const areNew = batch.every(({ before }) => !before);
    for (const table of TABLES) {
      if (BETWEEN_ROLES.includes(table)) continue;
      await insertRows(writer, table, written.get(table) ?? [], areNew ? undefined : PRIMARY_KEYS[table]);
      written.delete(table);
    }
    onProgress?.((done += batch.length) / changes.length);
  }
  for (const table of BETWEEN_ROLES) await insertRows(writer, table, written.get(table) ?? [], PRIMARY_KEYS[table]);
  await followInSessions(transaction, policy, plan);
  await followInDirectory(transaction, policy, plan);
  for (const table of TABLES.toReversed())
    await deleteRows(writer, table, deleted.get(table) ?? [], PRIMARY_KEYS[table]);
}
