import type pg from "pg";
import { Refusal } from "../base/refusal";
import { applyMissing, inMigrationLock, readMigrations } from "./migrate";

// A backup is lines of JSON: a header, then each table's name and its rows, then an end mark.
// It goes by the catalog and not by our models, so one from an earlier release loads into that
// release's tables, and is then migrated like any other database.

const MARK = "fa-rbac backup";
const BATCH = 2000;
const LEFT_OUT = ["_prisma_migrations", "SignIn", "SignInThrottle"];

export type RowCounts = Record<string, number>;

/** Each after those that it refers to. */
async function tablesInOrder(client: pg.Client): Promise<string[]> {
  const { rows } = await client.query<{ name: string; parents: string[] }>(`
    SELECT child.relname::text AS name, ARRAY(
      SELECT parent.relname::text FROM pg_constraint JOIN pg_class parent ON parent.oid = confrelid WHERE conrelid = child.oid AND confrelid <> child.oid
    ) AS parents
    FROM pg_class child JOIN pg_namespace space ON space.oid = relnamespace WHERE relkind = 'r' AND nspname = current_schema() ORDER BY 1`);
  const ordered = new Set<string>();
  const visit = (name: string): void => {
    rows.find((row) => row.name === name)?.parents.forEach(visit);
    ordered.add(name);
  };
  rows.forEach(({ name }) => visit(name));
  return [...ordered];
}

/** All of it at one moment, also while the server runs. */
export async function* backupLines(client: pg.Client, counts: RowCounts): AsyncIterable<string> {
  await client.query("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
  const tables = await tablesInOrder(client);
  if (!tables.includes("LogEntry")) throw new Refusal("not_found", "This database has not been used by FA-RBAC.");
  const { rows } = await client.query<{ name: string }>(
    `SELECT migration_name AS name FROM "_prisma_migrations" ORDER BY 1`,
  );
  yield `${JSON.stringify([MARK, rows.map(({ name }) => name)])}\n`;
  for (const table of tables.filter((name) => !LEFT_OUT.includes(name))) {
    yield `${JSON.stringify(["table", table])}\n`;
    await client.query(
      `DECLARE dump NO SCROLL CURSOR FOR SELECT row_to_json(whole_row)::text AS line FROM ${client.escapeIdentifier(table)} whole_row`,
    );
    for (let fetched = BATCH; fetched === BATCH; counts[table] = (counts[table] ?? 0) + fetched) {
      const batch = await client.query<{ line: string }>(`FETCH ${BATCH} FROM dump`);
      fetched = batch.rows.length;
      yield batch.rows.map(({ line }) => `${line}\n`).join("");
    }
    await client.query("CLOSE dump");
  }
  yield '["end"]\n';
  await client.query("COMMIT");
}

/** In one transaction, and only into a database with no tables, so that it can lose nothing. */
export async function restoreLines(
  client: pg.Client,
  migrationsFolder: string,
  lines: () => AsyncIterable<string>,
): Promise<RowCounts> {
  const migrations = await readMigrations(migrationsFolder);
  const counts: RowCounts = {};
  await inMigrationLock(client, async () => {
    if ((await tablesInOrder(client)).length > 0) {
      throw new Refusal(
        "invalid",
        "This database is in use already. Restore into a new one: set FA_RBAC_DATA_DIR to a new folder, or DATABASE_URL to an empty database.",
      );
    }
    let table = "";
    let rows = [] as string[];
    let hasStarted = false;
    const flush = async () => {
      if (rows.length === 0) return;
      const name = client.escapeIdentifier(table);
      await client.query(`INSERT INTO ${name} SELECT * FROM json_populate_recordset(NULL::${name}, $1)`, [
        `[${rows.join()}]`,
      ]);
      [counts[table], rows] = [(counts[table] ?? 0) + rows.length, []];
    };
    for await (const line of lines()) {
      if (!hasStarted) {
        if (!line.startsWith(`["${MARK}"`)) break;
        const names: string[] = JSON.parse(line)[1];
        if (!names.every((name) => migrations.some((known) => known.name === name)))
          throw new Refusal("invalid", "This backup is from a newer release. Upgrade FA-RBAC first.");
        await applyMissing(
          client,
          migrations.filter(({ name }) => names.includes(name)),
        );
        hasStarted = true;
      } else if (line.startsWith("{")) {
        if (rows.push(line) >= BATCH) await flush();
      } else {
        await flush();
        const [kind, name] = JSON.parse(line);
        if (kind === "end") return finishRestore(client, migrations);
        table = name;
      }
    }
    throw new Refusal(
      "unreadable",
      hasStarted ? "This backup is cut short." : "This is not a backup made by fa-rbac backup.",
    );
  });
  return counts;
}

async function finishRestore(client: pg.Client, migrations: Parameters<typeof applyMissing>[1]): Promise<void> {
  await client.query(`SELECT setval(pg_get_serial_sequence('"DecisionRecord"', 'id'), max(id)) FROM "DecisionRecord"`);
  await applyMissing(client, migrations);
}
