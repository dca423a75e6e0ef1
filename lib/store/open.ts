import { setFlagsFromString } from "node:v8";
import { PrismaPg } from "@prisma/adapter-pg";
import { hasCode } from "../base/coded-error";
import { isRefusal, Refusal } from "../base/refusal";
import { messageOf } from "../base/text/phrases";
import { connect } from "./connect";
import { readDatabaseUrl } from "./database-url";
import { PrismaClient } from "./generated/client";
import { LivePolicy } from "./live-policy";
import { migrate } from "./migrate";
import { openPool } from "./pool";
import { currentSchema } from "./schema";
import { searchesOf } from "./searches";
import { Sessions, type SessionLimits } from "./sessions";
import type { Store } from "./store";

export interface StoreSettings {
  url: string;
  migrationsFolder: string;
  sessionLimits: SessionLimits;
}

/** A table, or a type, of that name exists already. */
const NAME_CLASHES = ["42P07", "42710"];

function cannotPrepare(error: unknown): Refusal {
  const isClash = NAME_CLASHES.some((code) => hasCode(error, code));
  const remedy = isClash ? " Give FA-RBAC a schema of its own, with schema=NAME in DATABASE_URL." : "";
  return new Refusal("unavailable", `Cannot prepare the database: ${messageOf(error)}.${remedy}`);
}

/** Migrates, and gives the name of the schema that has the tables. */
async function prepareSchema(url: string, migrationsFolder: string): Promise<string> {
  const client = await connect(url);
  try {
    await migrate(client, migrationsFolder, readDatabaseUrl(url).schema);
    const schema = await currentSchema(client);
    if (schema === null) throw new Error("its schema has gone");
    return schema;
  } catch (error) {
    throw isRefusal(error) ? error : cannotPrepare(error);
  } finally {
    await client.end();
  }
}

/**
 * Prisma's query compiler is WebAssembly, and its plans are cached. V8 would spend a second of CPU time in each process
 * on optimizing it. With this budget it does so only for what turns out to run very often.
 */
function putOffOptimizingPrisma(): void {
  setFlagsFromString("--wasm-tiering-budget=1000000000");
}

/** Migrates the database and loads its policy. */
export async function openStore({
  url,
  migrationsFolder,
  sessionLimits,
}: StoreSettings): Promise<Store & { close(): Promise<void> }> {
  const schema = await prepareSchema(url, migrationsFolder);
  putOffOptimizingPrisma();
  // Prisma puts the name between quotes as it is.
  const adapter = new PrismaPg(openPool(url), { schema: schema.replaceAll('"', '""'), disposeExternalPool: true });
  const db = new PrismaClient({ adapter });
  try {
    const live = await LivePolicy.load(db);
    const searches = searchesOf(db, readDatabaseUrl(url).searchSeconds);
    return { db, searches, live, sessions: new Sessions(db, live, sessionLimits), close: () => db.$disconnect() };
  } catch (error) {
    await db.$disconnect();
    throw error;
  }
}
