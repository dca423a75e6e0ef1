import { chunksOf } from "../../base/collections";

// Prisma has no bulk upsert, and its bulk insert binds each value singly. These send rows as one
// JSON parameter. Table and column names come from our own constants, never from input.

const ROWS_A_STATEMENT = 500;

const identifiers = (names: string[], prefix = "") => names.map((name) => `${prefix}"${name}"`).join(", ");
const sentRows = (table: string) => `jsonb_populate_recordset(NULL::"${table}", $1::text::jsonb) AS sent`;

export type Executor = { $executeRawUnsafe(sql: string, rows: string): PromiseLike<unknown> };

/** It sends no statement once the signal is given. */
export function stoppable(executor: Executor, signal: AbortSignal | undefined): Executor {
  return {
    $executeRawUnsafe(sql, rows) {
      signal?.throwIfAborted();
      return executor.$executeRawUnsafe(sql, rows);
    },
  };
}

async function inBatches(transaction: Executor, sql: string, rows: object[]): Promise<void> {
  for (const batch of chunksOf(rows, ROWS_A_STATEMENT)) await transaction.$executeRawUnsafe(sql, JSON.stringify(batch));
}

/** With a primary key, a row that exists is updated. */
export async function insertRows(transaction: Executor, table: string, rows: object[], primaryKey?: string[]) {
  if (rows.length === 0) return;
  const columns = Object.keys(rows[0]!);
  const updates = columns.filter((name) => !primaryKey?.includes(name)).map((name) => `"${name}" = EXCLUDED."${name}"`);
  const onConflict =
    primaryKey && updates.length > 0
      ? `ON CONFLICT (${identifiers(primaryKey)}) DO UPDATE SET ${updates.join(", ")}`
      : "";
  const sql = `INSERT INTO "${table}" (${identifiers(columns)}) SELECT ${identifiers(columns)} FROM ${sentRows(table)} ${onConflict}`;
  await inBatches(transaction, sql, rows);
}

export async function deleteRows(transaction: Executor, table: string, rows: object[], primaryKey: string[]) {
  const matches = `(${identifiers(primaryKey, "stored.")}) = (${identifiers(primaryKey, "sent.")})`;
  await inBatches(transaction, `DELETE FROM "${table}" AS stored USING ${sentRows(table)} WHERE ${matches}`, rows);
}
