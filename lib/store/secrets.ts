import { randomBytes } from "node:crypto";
import { link, mkdir, readFile, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { hasCode } from "../base/coded-error";
import { Refusal } from "../base/refusal";
import { messageOf } from "../base/text/phrases";

export const randomToken = () => randomBytes(32).toString("base64url");

/** A secret kept in the data folder, made on first use. Of two processes that race, both get the first one's. */
export async function storedSecret(dataDir: string, name: string): Promise<string> {
  const file = path.join(dataDir, name);
  try {
    const known = await readFile(file, "utf8").catch((error) =>
      hasCode(error, "ENOENT") ? undefined : Promise.reject(error),
    );
    if (known !== undefined) return known.trim();
    await mkdir(dataDir, { recursive: true, mode: 0o700 });
    const draft = `${file}.${randomBytes(6).toString("hex")}`;
    await writeFile(draft, randomToken(), { mode: 0o600, flush: true });
    await link(draft, file).catch((error) => (hasCode(error, "EEXIST") ? undefined : Promise.reject(error)));
    await rm(draft);
    return await readFile(file, "utf8");
  } catch (error) {
    throw new Refusal(
      "unavailable",
      `Cannot use the data folder ${dataDir} (${messageOf(error)}). Set FA_RBAC_DATA_DIR to another.`,
    );
  }
}
