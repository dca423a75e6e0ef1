import { fingerprint } from "../base/fingerprint";
import type { Mapping, StoredMapping } from "../formats/table/mappings";
import type { Database } from "./database";

/** The ones that were used longest ago make way. */
const MOST_KEPT = 100;

/** The latest first. */
export async function readMappings(db: Database): Promise<StoredMapping[]> {
  const rows = await db.importMapping.findMany({ orderBy: { confirmedAt: "desc" }, take: MOST_KEPT });
  return rows.map(({ mapping, confirmedBy, confirmedAt }) => ({
    ...(JSON.parse(mapping) as Mapping),
    confirmedBy,
    confirmedAt: confirmedAt.toISOString(),
  }));
}

/** It replaces the one for the same header. */
export async function saveMapping(db: Database, mapping: Mapping, confirmedBy: string): Promise<void> {
  const id = fingerprint(mapping.headers);
  const row = { mapping: JSON.stringify(mapping), confirmedBy, confirmedAt: new Date() };
  await db.importMapping.upsert({ where: { id }, create: { id, ...row }, update: row });
  const old = await db.importMapping.findMany({
    select: { id: true },
    orderBy: { confirmedAt: "desc" },
    skip: MOST_KEPT,
  });
  if (old.length > 0) await db.importMapping.deleteMany({ where: { id: { in: old.map((other) => other.id) } } });
}
