import { createHash, randomUUID } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import path from "node:path";
import type pg from "pg";
import { Refusal } from "../base/refusal";
import { createSchemaIfMissing } from "./schema";

// Prisma's own lock and table, so that its tools agree with us. Its native schema engine is a
// download that not every machine can reach, so the migrations are applied through pg.
const PRISMA_LOCK = 72707369;
const CREATE_HISTORY = `CREATE TABLE IF NOT EXISTS "_prisma_migrations" (
  id varchar(36) PRIMARY KEY,
  checksum varchar(64) NOT NULL,
  finished_at timestamptz,
  migration_name varchar(255) NOT NULL,
  logs text,
  rolled_back_at timestamptz,
  started_at timestamptz NOT NULL DEFAULT now(),
  applied_steps_count integer NOT NULL DEFAULT 0
)`;

const NAMES_A_TABLE = /(?:CREATE (?:UNLOGGED )?TABLE (?:IF NOT EXISTS )?|ALTER TABLE "\w+" RENAME TO )"(\w+)"/g;

export interface Migration {
  name: string;
  sql: string;
  checksum: string;
}

export async function readMigrations(folder: string): Promise<Migration[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  const names = entries
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name)
    .sort();
  return Promise.all(
    names.map(async (name) => {
      const sql = await readFile(path.join(folder, name, "migration.sql"), "utf8");
      return { name, sql, checksum: createHash("sha256").update(sql).digest("hex") };
    }),
  );
}

/** FA-RBAC's own tables, as against other people's in the same schema. */
export function tablesMadeBy(migrations: Migration[]): string[] {
  return migrations.flatMap(({ sql }) => [...sql.matchAll(NAMES_A_TABLE)].flatMap(([, name]) => name ?? []));
}

/** Applies what is missing in one transaction. A database that it cannot vouch for is left untouched. */
export async function migrate(client: pg.Client, folder: string, schema?: string): Promise<void> {
  const migrations = await readMigrations(folder);
  await inMigrationLock(client, schema, () => applyMissing(client, migrations));
}

/** The schema is the one that the URL names, if it names one. */
export async function inMigrationLock(
  client: pg.Client,
  schema: string | undefined,
  work: () => Promise<void>,
): Promise<void> {
  const encoding = (await client.query<{ server_encoding: string }>("SHOW server_encoding")).rows[0]!.server_encoding;
  if (encoding !== "UTF8")
    throw new Refusal("unavailable", `The database's encoding is ${encoding}. Create it with ENCODING 'UTF8'.`);
  await client.query("BEGIN ISOLATION LEVEL READ COMMITTED");
  try {
    await client.query("SELECT pg_advisory_xact_lock($1)", [PRISMA_LOCK]);
    if (schema !== undefined) await createSchemaIfMissing(client, schema);
    await work();
    await client.query("COMMIT");
  } catch (error) {
    await client.query("ROLLBACK").catch(() => undefined);
    throw error;
  }
}

export async function applyMissing(client: pg.Client, migrations: Migration[]): Promise<void> {
  await client.query(CREATE_HISTORY);
  const { rows } = await client.query<{ migration_name: string; checksum: string }>(
    `SELECT migration_name, checksum FROM "_prisma_migrations" WHERE finished_at IS NOT NULL`,
  );
  for (const { migration_name: name, checksum } of rows) {
    const known = migrations.find((migration) => migration.name === name);
    if (!known) {
      throw new Refusal(
        "unavailable",
        `The database belongs to a newer release or another program (migration ${name}). It was left untouched.`,
      );
    }
    if (known.checksum !== checksum)
      throw new Refusal("unavailable", `Migration ${name} has changed since it was applied to this database.`);
  }
  for (const { name, sql, checksum } of migrations) {
    if (rows.some((row) => row.migration_name === name)) continue;
    await client.query(sql);
    await client.query(
      `INSERT INTO "_prisma_migrations" (id, checksum, migration_name, finished_at, applied_steps_count) VALUES ($1, $2, $3, now(), 1)`,
      [randomUUID(), checksum, name],
    );
  }
}
