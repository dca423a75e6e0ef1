import { COMMAND_LINE } from "../auth/principal";
import { Refusal } from "../base/refusal";
import { Documents } from "../jobs/documents";
import { NO_DECIDER } from "../operations/kit/decider";
import type { Context } from "../operations/kit/operation";
import { loadSettings, type Settings } from "../server/settings";
import { openStorage } from "../server/storage";
import { hasEmbeddedDatabase } from "../store/embedded/launch";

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

/** Opens the store for the length of one command, which runs its operations as the command line. */
export async function withContext<Result>(
  work: (context: Context) => Promise<Result>,
  options?: { create?: boolean; mustExist?: boolean },
): Promise<Result> {
  const { store, close } = await openStorage(storeSettings(options), options);
  try {
    return await work({ store, decider: NO_DECIDER, documents: new Documents(), principal: COMMAND_LINE });
  } finally {
    await close();
  }
}
