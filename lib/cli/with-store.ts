import { Refusal } from "../base/refusal";
import { loadSettings, type Settings } from "../server/settings";
import { openStorage } from "../server/storage";
import { hasEmbeddedDatabase } from "../store/embedded/launch";
import type { Store } from "../store/store";

export const COMMAND_LINE = { label: "command line" };

/** Only an import or a restore makes a new embedded database. For the rest, a missing one means the wrong folder. */
export function storeSettings({ create = false } = {}): Settings {
  const settings = loadSettings();
  if (settings.databaseUrl === undefined && !hasEmbeddedDatabase(settings.dataDir)) {
    if (!create)
      throw new Refusal(
        "not_found",
        `There is no database in ${settings.dataDir}. Set FA_RBAC_DATA_DIR or DATABASE_URL as for the server.`,
      );
    console.error(`Making a new database in ${settings.dataDir}.`);
  }
  return settings;
}

export async function withStore<Result>(
  work: (store: Store) => Promise<Result>,
  options?: { create: boolean },
): Promise<Result> {
  const { store, close } = await openStorage(storeSettings(options));
  try {
    return await work(store);
  } finally {
    await close();
  }
}
