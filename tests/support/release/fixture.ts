import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { gunzipSync } from "node:zlib";
import { sql } from "../processes";

const FIXTURES = "tests/fixtures";

/** Each table's rows as JSON text, parents first. */
function tablesIn(backup) {
  const [, ...lines] = gunzipSync(readFileSync(backup)).toString().trimEnd().split("\n");
  const tables = [];
  for (const line of lines) {
    if (line.startsWith("{")) tables.at(-1).rows.push(line);
    else if (line.startsWith('["table"')) tables.push({ table: JSON.parse(line)[1], rows: [] });
  }
  return tables;
}

function readRelease(name) {
  const read = (file) => JSON.parse(readFileSync(path.join(FIXTURES, name, file), "utf8"));
  const backup = path.resolve(FIXTURES, name, "backup.gz");
  return {
    name,
    backup,
    tables: tablesIn(backup),
    answers: read("answers.json"),
    description: read("openapi.json"),
    migrations: read("migrations.json"),
  };
}

export const RELEASES = readdirSync(FIXTURES)
  .filter((name) => name.startsWith("release-"))
  .map(readRelease);

export const migrationSql = (name) => readFileSync(`prisma/migrations/${name}/migration.sql`, "utf8");

/** Leaves an empty database as the release left its own, without running any of today's code. */
export async function buildAsReleased(url, { migrations, tables }) {
  await sql(
    url,
    `CREATE TABLE "_prisma_migrations" (
      id varchar(36) PRIMARY KEY, checksum varchar(64) NOT NULL, finished_at timestamptz,
      migration_name varchar(255) NOT NULL, logs text, rolled_back_at timestamptz,
      started_at timestamptz NOT NULL DEFAULT now(), applied_steps_count integer NOT NULL DEFAULT 0)`,
  );
  for (const [name, checksum] of Object.entries(migrations)) {
    await sql(url, migrationSql(name));
    await sql(
      url,
      `INSERT INTO "_prisma_migrations" (id, checksum, migration_name, finished_at, applied_steps_count)
       VALUES ($1, $2, $3, now(), 1)`,
      [randomUUID(), checksum, name],
    );
  }
  for (const { table, rows } of tables)
    await sql(url, `INSERT INTO "${table}" SELECT * FROM json_populate_recordset(NULL::"${table}", $1)`, [`[${rows}]`]);
  await sql(url, `SELECT setval(pg_get_serial_sequence('"DecisionRecord"', 'id'), max(id)) FROM "DecisionRecord"`);
}

/** A server ends idle sessions and purges old decisions, so the fixture's are moved to the present first. */
export async function bringToPresent(url) {
  const now = `timestamp '${new Date().toISOString()}'`;
  await sql(url, `UPDATE "Session" SET "lastUsedAt" = ${now}, "expiresAt" = ${now} + interval '1 hour'`);
  await sql(url, `UPDATE "Session" SET "endedAt" = ${now} - interval '1 minute' WHERE "endedAt" IS NOT NULL`);
  await sql(url, `UPDATE "DecisionRecord" SET at = ${now} - interval '1 minute'`);
}
