import path from "node:path";
import { launchEmbedded } from "../store/embedded/launch";
import { openStore } from "../store/open";
import type { Store } from "../store/store";
import { PACKAGE_ROOT } from "./package-root";
import type { Settings } from "./settings";

export interface Storage {
  store: Store;
  url: string;
  revive?(): Promise<void>;
  close(): Promise<void>;
}

/** The store that the settings name: on DATABASE_URL, or on the embedded PostgreSQL. */
export async function openStorage({ databaseUrl, dataDir, sessionLimits }: Settings): Promise<Storage> {
  const embedded = databaseUrl === undefined ? await launchEmbedded(dataDir) : undefined;
  const url = databaseUrl ?? embedded!.url;
  try {
    const store = await openStore({
      url,
      sessionLimits,
      migrationsFolder: path.join(PACKAGE_ROOT, "prisma", "migrations"),
    });
    return { store, url, revive: embedded?.revive, close: () => store.close().finally(embedded?.release) };
  } catch (error) {
    await embedded?.release();
    throw error;
  }
}
