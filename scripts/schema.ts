// With no argument, fails if the migrations do not build prisma/schema.prisma.
// With a name, writes the migration that makes them do so.
import { mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { PrismaPg } from "@prisma/adapter-pg";
import { bindMigrationAwareSqlAdapterFactory } from "@prisma/driver-adapter-utils";
import * as bindings from "@prisma/schema-engine-wasm/schema_engine_bg";
import pg from "pg";
import { connect } from "../lib/store/connect";
import { launchEmbedded } from "../lib/store/embedded/launch";
import { migrate } from "../lib/store/migrate";

const MIGRATIONS = "prisma/migrations";

async function loadSchemaEngine() {
  globalThis.PRISMA_WASM_PANIC_REGISTRY = { set_message: console.error };
  const bytes = await readFile("node_modules/@prisma/schema-engine-wasm/schema_engine_bg.wasm");
  const { instance } = await WebAssembly.instantiate(bytes, { "./schema_engine_bg.js": bindings });
  bindings.__wbg_set_wasm(instance.exports);
  instance.exports.__wbindgen_start();
  return bindings.SchemaEngine;
}

/** The adapter does not know the catalog's types "char", name and name[], so they are shown to it as text. */
function catalogPool(url) {
  const AS_TEXT = { 18: 25, 19: 25, 1003: 1009 };
  const pool = new pg.Pool({ connectionString: url });
  const query = pool.query.bind(pool);
  pool.query = async (...args) => {
    const result = await query(...args);
    for (const field of result.fields ?? []) field.dataTypeID = AS_TEXT[field.dataTypeID] ?? field.dataTypeID;
    // PostgreSQL 18 lists NOT NULL among the constraints, which the schema engine does not expect.
    const kind = result.fields?.findIndex(({ name }) => name === "constraint_type") ?? -1;
    if (kind >= 0) result.rows = result.rows.filter((row) => row[kind] !== "n");
    return result;
  };
  return pool;
}

async function missingSql(url) {
  const client = await connect(url);
  await migrate(client, MIGRATIONS).finally(() => client.end());
  const content = await readFile("prisma/schema.prisma", "utf8");
  const files = [{ path: "schema.prisma", content }];
  const pool = catalogPool(url);
  try {
    const factory = new PrismaPg(pool);
    factory.connectToShadowDb = factory.connect;
    const adapter = bindMigrationAwareSqlAdapterFactory(factory);
    const engine = await (
      await loadSchemaEngine()
    ).new({ datamodels: [["schema.prisma", content]] }, () => {}, adapter);
    const { exitCode, stdout } = await engine.diff({
      // This source replays its migrations into the shadow database and reads that. Ours are there already.
      from: {
        tag: "migrations",
        baseDir: MIGRATIONS,
        lockfile: {
          path: "migration_lock.toml",
          content: await readFile(path.join(MIGRATIONS, "migration_lock.toml"), "utf8"),
        },
        shadowDbInitScript: "",
        migrationDirectories: [],
      },
      to: { tag: "schemaDatamodel", files },
      script: true,
      exitCode: true,
      filters: { externalTables: [], externalEnums: [] },
    });
    return exitCode === 0 ? undefined : stdout;
  } finally {
    await pool.end();
  }
}

const [name] = process.argv.slice(2);
const scratch = await mkdtemp(path.join(tmpdir(), "fa-rbac-schema-"));
const database = await launchEmbedded(scratch);
const sql = await missingSql(database.url).finally(async () => {
  await database.release();
  await rm(scratch, { recursive: true });
});

if (sql === undefined) {
  console.log("The migrations and the schema agree.");
} else if (name) {
  const folder = path.join(MIGRATIONS, `${new Date().toISOString().replace(/\D/g, "").slice(0, 14)}_${name}`);
  await mkdir(folder);
  await writeFile(path.join(folder, "migration.sql"), sql);
  console.log(`Wrote ${folder}.`);
} else {
  console.error(`The migrations lack this. Write it with: npm run schema -- NAME\n\n${sql}`);
  process.exitCode = 1;
}
