import path from "node:path";
import { launchEmbedded } from "../store/embedded/launch";
import { openStore } from "../store/open";
import { requireInstallation, settleSchema } from "../store/schema";
import type { Store } from "../store/store";
import { PACKAGE_ROOT } from "./package-root";
import type { Settings } from "./settings";

export interface Storage {
  store: Store;
  url: string;
  revive?(): Promise<void>;
  close(): Promise<void>;
}

export const MIGRATIONS_FOLDER = path.join(PACKAGE_ROOT, "prisma", "migrations");

/** The database that the settings name: DATABASE_URL, or else the embedded PostgreSQL. */
export async function reachDatabase({
  databaseUrl,
  dataDir,
}: Settings): Promise<Pick<Storage, "url" | "revive"> & { release(): Promise<void> }> {
  if (databaseUrl === undefined) return launchEmbedded(dataDir);
  const { url, warning } = await settleSchema(databaseUrl);
  if (warning) console.error(`Warning: ${warning}`);
  return { url, release: async () => {} };
}

export async function openStorage(settings: Settings, { mustExist = false } = {}): Promise<Storage> {
  const { url, revive, release } = await reachDatabase(settings);
  try {
    if (mustExist) await requireInstallation(url);
    const store = await openStore({ url, sessionLimits: settings.sessionLimits, migrationsFolder: MIGRATIONS_FOLDER });
    return { store, url, revive, close: () => store.close().finally(release) };
  } catch (error) {
    await release();
    throw error;
  }
}
