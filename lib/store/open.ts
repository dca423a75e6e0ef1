import { PrismaPg } from "@prisma/adapter-pg";
import { isRefusal, Refusal } from "../base/refusal";
import { messageOf } from "../base/text/phrases";
import { connect, connectionSettings } from "./connect";
import { PrismaClient } from "./generated/client";
import { LivePolicy } from "./live-policy";
import { migrate } from "./migrate";
import { Sessions, type SessionLimits } from "./sessions";
import type { Store } from "./store";

export interface StoreSettings {
  url: string;
  migrationsFolder: string;
  sessionLimits: SessionLimits;
}

/** Migrates the database and loads its policy. */
export async function openStore({
  url,
  migrationsFolder,
  sessionLimits,
}: StoreSettings): Promise<Store & { close(): Promise<void> }> {
  const client = await connect(url);
  let schema: string;
  try {
    await migrate(client, migrationsFolder);
    schema = (await client.query<{ name: string }>("SELECT current_schema() AS name")).rows[0]!.name;
  } catch (error) {
    throw isRefusal(error) ? error : new Refusal("unavailable", `Cannot prepare the database: ${messageOf(error)}.`);
  } finally {
    await client.end();
  }
  const db = new PrismaClient({ adapter: new PrismaPg(connectionSettings(url), { schema }) });
  try {
    const live = await LivePolicy.load(db);
    return { db, live, sessions: new Sessions(db, live, sessionLimits), close: () => db.$disconnect() };
  } catch (error) {
    await db.$disconnect();
    throw error;
  }
}
