import { randomUUID } from "node:crypto";
import { onTestFinished } from "vitest";
import { openStore } from "../../lib/store/open";
import { runCommand, scratchFolder, sql } from "./processes";

export const runOn = (url, ...args) =>
  runCommand(args, { env: { DATABASE_URL: url, FA_RBAC_DATA_DIR: scratchFolder(), PORT: "0" } });

export const inSchema = (url, schema) => `${url}&schema=${encodeURIComponent(schema)}`;
export const databaseOf = (url) => new URL(url).pathname.slice(1);

/** A store that ends with the test. */
export async function storeAt(url) {
  const sessionLimits = { idle: 3_600_000, absolute: 3_600_000 };
  const store = await openStore({ url, migrationsFolder: "prisma/migrations", sessionLimits });
  onTestFinished(() => store.close());
  return store;
}

/** The same database, as a new role without privileges. The password goes into the URL as it is written. */
export async function asNewRole(url, password = "secret", written = password) {
  const role = `role_${randomUUID().replaceAll("-", "")}`;
  await sql(url, `CREATE ROLE ${role} LOGIN PASSWORD '${password}'`);
  return { role, url: url.replace(/\/\/[^@]+@/, () => `//${role}:${written}@`) };
}

export async function schemasWithTables(url) {
  const { rows } = await sql(url, `SELECT schemaname FROM pg_tables WHERE tablename = 'LogEntry' ORDER BY 1`);
  return rows.map(({ schemaname }) => schemaname);
}
