import type { Mapping } from "../../scim/mapping";
import type { Transaction } from "../database";
import { appendToLog, loggedChange, type Actor } from "../log";

export const ID_SOURCES = ["userName", "externalId"] as const;

export interface DirectorySettings {
  /** The SCIM attribute that gives a new user's policy id. */
  idFrom: (typeof ID_SOURCES)[number];
  mapping: Mapping;
}

export async function readDirectorySettings(db: Transaction): Promise<DirectorySettings> {
  const [row] = await db.$queryRaw<{ idFrom: string; mapping: string }[]>`SELECT * FROM "DirectorySettings"`;
  return {
    idFrom: row?.idFrom === "externalId" ? "externalId" : "userName",
    mapping: JSON.parse(row?.mapping ?? "{}"),
  };
}

export async function storeDirectorySettings(transaction: Transaction, settings: DirectorySettings): Promise<void> {
  const row = { idFrom: settings.idFrom, mapping: JSON.stringify(settings.mapping) };
  await transaction.directorySettings.upsert({ where: { id: 1 }, create: { id: 1, ...row }, update: row });
}

/** Call it under the log's lock. */
export async function changeDirectorySettings(
  transaction: Transaction,
  actor: Actor,
  before: DirectorySettings,
  after: DirectorySettings,
): Promise<void> {
  await storeDirectorySettings(transaction, after);
  const changes = [loggedChange("directorySettings", [], before, after)];
  await appendToLog(transaction, { actor, action: "directory.configure", changes });
}
