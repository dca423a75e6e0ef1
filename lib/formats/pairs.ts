import { emptyPolicy } from "../policy/model";
import type { ReadOptions } from "./options";
import { Report } from "./report";
import { mapColumns } from "./table/map-columns";
import { readSheet } from "./table/open-table";
import { pairsIn, type Pair } from "./table/pairs";
import { Table } from "./table/table";

/** For mining, which reads a file as an import of pairs does. */
export async function readPairs(bytes: Uint8Array, options: ReadOptions = {}, report = new Report()): Promise<Pair[]> {
  const sheet = await readSheet(bytes, "pairs", options, report);
  return pairsIn(mapColumns(new Table("pairs", sheet, options, report, emptyPolicy())));
}
