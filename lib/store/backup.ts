import pg from "pg";
import { Refusal } from "../base/refusal";
import { readMigrations, tablesMadeBy } from "./migrate";
import { streamRows } from "./stream-rows";

// A backup is lines of JSON: a header, then each table's name and its rows, then an end mark.
// It goes by the migrations and not by our models, so one from an earlier release loads into that
// release's tables, and is then migrated like any other database.

export const BACKUP_MARK = "fa-rbac backup";
const LEFT_OUT = ["SignIn", "SignInThrottle"];

export type RowCounts = Record<string, number>;

/** Those of the named tables that the schema has, each after those that it refers to. */
export async function tablesInOrder(client: pg.Client, names: string[]): Promise<string[]> {
  const { rows } = await client.query<{ name: string; parents: string[] }>(
    `SELECT child.relname::text AS name, ARRAY(
       SELECT parent.relname::text FROM pg_constraint JOIN pg_class parent ON parent.oid = confrelid
       WHERE conrelid = child.oid AND confrelid <> child.oid AND parent.relnamespace = child.relnamespace
     ) AS parents
     FROM pg_class child JOIN pg_namespace space ON space.oid = relnamespace
     WHERE relkind IN ('r', 'p') AND nspname = current_schema() AND relname = ANY($1) ORDER BY 1`,
    [names],
  );
  const ordered = new Set<string>();
  const visit = (name: string): void => {
    const table = rows.find((row) => row.name === name);
    table?.parents.forEach(visit);
    if (table) ordered.add(name);
  };
  rows.forEach(({ name }) => visit(name));
  return [...ordered];
}

async function appliedMigrations(client: pg.Client, folder: string) {
  if ((await tablesInOrder(client, ["LogEntry", "_prisma_migrations"])).length < 2)
    throw new Refusal("not_found", "This database has not been used by FA-RBAC.");
  const known = await readMigrations(folder);
  const { rows } = await client.query<{ name: string }>(
    `SELECT migration_name AS name FROM "_prisma_migrations" WHERE finished_at IS NOT NULL ORDER BY 1`,
  );
  return rows.map(({ name }) => {
    const migration = known.find((candidate) => candidate.name === name);
    if (migration) return migration;
    // Its tables could not be told from other people's, and the backup would lack them.
    throw new Refusal(
      "invalid",
      `The database belongs to a newer release or another program (migration ${name}). Back it up with that release.`,
    );
  });
}

/** All of FA-RBAC's own tables at one moment, also while the server runs. */
export async function* backupLines(
  client: pg.Client,
  migrationsFolder: string,
  counts: RowCounts,
): AsyncIterable<string> {
  await client.query("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
  const migrations = await appliedMigrations(client, migrationsFolder);
  const tables = await tablesInOrder(client, tablesMadeBy(migrations));
  yield `${JSON.stringify([BACKUP_MARK, migrations.map(({ name }) => name)])}\n`;
  for (const table of tables.filter((name) => !LEFT_OUT.includes(name))) {
    yield `${JSON.stringify(["table", table])}\n`;
    const everyRow = `SELECT row_to_json(whole_row)::text AS line FROM ${pg.escapeIdentifier(table)} whole_row`;
    let rows = 0;
    for await (const lines of streamRows(client, everyRow)) {
      rows += lines.length;
      yield `${lines.join("\n")}\n`;
    }
    counts[table] = rows;
  }
  yield '["end"]\n';
  await client.query("COMMIT");
}
