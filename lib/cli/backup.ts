import { createWriteStream, existsSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGunzip, createGzip } from "node:zlib";
import type pg from "pg";
import { Refusal } from "../base/refusal";
import { count, joinWords, quote } from "../base/text/phrases";
import { MIGRATIONS_FOLDER, reachDatabase } from "../server/storage";
import { backupLines, type RowCounts } from "../store/backup";
import { connect } from "../store/connect";
import { readDatabaseUrl } from "../store/database-url";
import { restoreLines } from "../store/restore";
import { storeSettings } from "./context";
import { EXIT, printJson, printLines, readChunks } from "./files";
import { lineBatches } from "./lines";

async function withClient<Result>(
  create: boolean,
  work: (client: pg.Client, url: string) => Promise<Result>,
): Promise<Result> {
  const { url, release } = await reachDatabase(storeSettings({ create }));
  try {
    const client = await connect(url);
    return await work(client, url).finally(() => client.end());
  } finally {
    await release();
  }
}

async function report(verb: string, rows: RowCounts, json?: boolean): Promise<number> {
  const parts = [
    count(rows.User ?? 0, "user"),
    count(rows.Role ?? 0, "role"),
    count(rows.LogEntry ?? 0, "log entry", "log entries"),
    count(rows.Account ?? 0, "account"),
  ];
  await (json ? printJson({ rows }) : printLines([`${verb} ${parts.join(", ")}.`]));
  return EXIT.done;
}

export async function backUp(file: string, { json }: { json?: boolean }): Promise<number> {
  if (existsSync(file)) throw new Refusal("invalid", `${file} exists already, and a backup overwrites nothing.`);
  const partial = `${file}.partial`;
  const rows = {};
  try {
    await withClient(false, (client) =>
      pipeline(
        backupLines(client, MIGRATIONS_FOLDER, rows),
        createGzip(),
        createWriteStream(partial, { mode: 0o600, flush: true }),
      ),
    );
    await rename(partial, file);
  } finally {
    await rm(partial, { force: true });
  }
  return report("Backed up", rows, json);
}

async function* linesOf(file: string): AsyncIterable<string> {
  const unzipped = createGunzip();
  pipeline(Readable.from(readChunks(file)), unzipped).catch(() => undefined);
  try {
    for await (const lines of lineBatches(unzipped, Infinity)) yield* lines.filter(Boolean);
  } catch (error) {
    throw String((error as NodeJS.ErrnoException).code).startsWith("Z_")
      ? new Refusal("unreadable", `${file} is not a whole backup made by fa-rbac backup.`)
      : error;
  }
}

export async function restore(file: string, { json }: { json?: boolean }): Promise<number> {
  const { rows, skippedTables } = await withClient(true, (client, url) =>
    restoreLines(client, { migrationsFolder: MIGRATIONS_FOLDER, schema: readDatabaseUrl(url).schema }, linesOf(file)),
  );
  if (skippedTables.length > 0)
    console.error(`Left out tables that are not FA-RBAC's: ${joinWords(skippedTables.map(quote))}.`);
  return report("Restored", rows, json);
}
