import pg from "pg";
import { Refusal } from "../base/refusal";
import { joinFew, quote } from "../base/text/phrases";
import { tablesInOrder, type RowCounts } from "./backup";
import { readBackup } from "./backup-reader";
import { applyMissing, inMigrationLock, readMigrations, tablesMadeBy, type Migration } from "./migrate";

export interface Restored {
  rows: RowCounts;
  /** Other people's tables, which the backup held and which were left out. */
  skippedTables: string[];
}

async function requireRoom(client: pg.Client, migrations: Migration[]): Promise<void> {
  const taken = await tablesInOrder(client, tablesMadeBy(migrations));
  if (taken.length === 0) return;
  throw new Refusal(
    "invalid",
    `This database is in use already: it has ${joinFew(taken.map(quote))}. Restore into a new one: set FA_RBAC_DATA_DIR to a new folder, or DATABASE_URL to an empty database or another schema.`,
  );
}

async function insertBatch(client: pg.Client, table: string, rows: string[]): Promise<void> {
  const name = pg.escapeIdentifier(table);
  await client.query(`INSERT INTO ${name} SELECT * FROM json_populate_recordset(NULL::${name}, $1)`, [
    `[${rows.join()}]`,
  ]);
}

/** In one transaction, and only into a schema that has none of FA-RBAC's tables, so that it can lose nothing. */
export async function restoreLines(
  client: pg.Client,
  { migrationsFolder, schema }: { migrationsFolder: string; schema: string | undefined },
  lines: AsyncIterable<string>,
): Promise<Restored> {
  const migrations = await readMigrations(migrationsFolder);
  const restored: Restored = { rows: {}, skippedTables: [] };
  await inMigrationLock(client, schema, async () => {
    await requireRoom(client, migrations);
    for await (const part of readBackup(lines, migrations)) {
      if (part.kind === "header") await applyMissing(client, part.migrations);
      else if (part.kind === "foreign") restored.skippedTables.push(part.table);
      else {
        await insertBatch(client, part.table, part.rows);
        restored.rows[part.table] = (restored.rows[part.table] ?? 0) + part.rows.length;
      }
    }
    await client.query(
      `SELECT setval(pg_get_serial_sequence('"DecisionRecord"', 'id'), max(id)) FROM "DecisionRecord"`,
    );
    await applyMissing(client, migrations);
  });
  return restored;
}
