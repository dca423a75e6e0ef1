import { copyFileSync, symlinkSync } from "node:fs";
import path from "node:path";
import { PrismaPg } from "@prisma/adapter-pg";
import { runCommand, scratchFolder } from "./processes";

const TEXT_COLUMNS = ["id", "team", "title", "grade", "address"];
const OTHER_COLUMNS = {
  size: "float8",
  weight: "float8",
  count: "bigint",
  rank: "bigint",
  sealed: "boolean",
  urgent: "boolean",
  created: "timestamptz",
  due: "timestamptz",
};

/** The storeOnly attributes have no columns. */
export const COLUMNS = Object.fromEntries(
  [...TEXT_COLUMNS, ...Object.keys(OTHER_COLUMNS), "tags"].map((name) => [name, name]),
);
export const FIELDS = { ...COLUMNS, team: "teamName" };

/** Takes "Red" for "red", and "é" for "e". */
export const CREATE_LOOSE_COLLATION =
  "CREATE COLLATION loose (provider = icu, locale = 'und-u-ks-level1', deterministic = false)";

export async function createTable(client, table, rows, collation = "default") {
  const columns = [
    ...TEXT_COLUMNS.map((name) => `${name} text COLLATE "${collation}"`),
    ...Object.entries(OTHER_COLUMNS).map(([name, type]) => `${name} ${type}`),
    `tags text[] COLLATE "${collation}"`,
  ];
  await client.query(`CREATE TABLE ${table} (${columns.join(", ")})`);
  await client.query(`INSERT INTO ${table} SELECT * FROM json_populate_recordset(NULL::${table}, $1)`, [
    JSON.stringify(rows),
  ]);
}

/** A real Prisma client for tests/fixtures/rows.prisma. */
export async function prismaFor(url) {
  const folder = scratchFolder();
  symlinkSync(path.resolve("node_modules"), path.join(folder, "node_modules"), "junction");
  copyFileSync("tests/fixtures/rows.prisma", path.join(folder, "schema.prisma"));
  const { code, stderr } = await runCommand(["generate", "--no-hints"], {
    cli: path.resolve("node_modules/prisma/build/index.js"),
    cwd: folder,
    env: { CHECKPOINT_DISABLE: "1", PRISMA_SCHEMA_ENGINE_BINARY: process.execPath },
  });
  if (code !== 0) throw new Error(stderr);
  const { PrismaClient } = await import(path.join(folder, "client/client.ts"));
  return new PrismaClient({ adapter: new PrismaPg({ connectionString: url }) });
}
