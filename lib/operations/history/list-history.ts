import { z } from "zod";
import type { FoldedChange } from "../../policy/renames/fold";
import type { Rename } from "../../policy/renames/rename";
import type { Database } from "../../store/database";
import {
  countChanges,
  countEntries,
  readChanges,
  readEntries,
  readFoldedChanges,
  type ChangeFilter,
  type LogEntry,
} from "../../store/history";
import { policyChangeOf } from "../../store/log";
import { readRenamesAmong } from "../../store/logged-renames";
import { defineOperation } from "../kit/operation";
import { PAGE_INPUT, pageOfStored, pageSchema, withNumericCursor } from "../kit/paging";
import { inProcess } from "../schemas/basics";
import { HISTORY_FILTER, LOG_ENTRY } from "../schemas/logs";
import { resolveFilter } from "./resolve-filter";

export interface Sample {
  changes: FoldedChange[];
  changeCount: number;
  /** In place of changes, where an entry has too many to join the halves of its renames. */
  renames?: Rename[];
}

const SAMPLE_SIZE = 3;

async function sampleChanges(db: Database, filter: ChangeFilter): Promise<Sample> {
  const first = await readChanges(db, filter, { take: SAMPLE_SIZE });
  const changeCount = first.length < SAMPLE_SIZE ? first.length : await countChanges(db, filter);
  return { changes: first.map(policyChangeOf), changeCount };
}

async function sampleRenames(db: Database, filter: ChangeFilter, renames: Rename[]): Promise<Sample> {
  const folded = await readFoldedChanges(db, filter, renames);
  if (folded) return { changes: folded.slice(0, SAMPLE_SIZE), changeCount: folded.length };
  return { changes: [], changeCount: await countChanges(db, filter), renames: renames.slice(0, SAMPLE_SIZE) };
}

/** The hash-chained log, newest first. */
export const listHistory = defineOperation({
  permission: "history.read",
  input: z.object({
    ...HISTORY_FILTER,
    ...PAGE_INPUT,
    /** Gives each entry the first few of its changes. */
    withSamples: z.boolean().optional(),
  }),
  output: pageSchema(LOG_ENTRY.extend({ sample: inProcess<Sample>().optional() }).meta({ id: "HistoryEntry" })).extend({
    /** How many users' display names the search matches. Only the first few are looked for in the log. */
    usersNamed: inProcess<number>(),
  }),
  async work({ store }, input) {
    const { search, numbered, withSamples } = input;
    const { filter, usersNamed } = await resolveFilter(store, input);
    const { subject } = filter;
    // The latest few entries are quick to read, and Home must not wait behind other people's searches.
    const db = numbered || subject || search ? store.searches : store.db;
    const page = await pageOfStored<LogEntry & { sample?: Sample }>(input, {
      keyOf: ({ sequence }) => String(sequence),
      read: (range) => readEntries(db, filter, withNumericCursor(range)),
      count: (isFiltered) => countEntries(db, isFiltered ? filter : { subject }),
    });
    if (!withSamples) return { ...page, usersNamed };
    const sequences = page.items.map(({ sequence }) => sequence);
    const renamesBySequence = await readRenamesAmong(db, sequences);
    for (const entry of page.items) {
      const ofEntry = { sequence: entry.sequence, subject };
      const renames = renamesBySequence.get(entry.sequence);
      entry.sample = await (renames ? sampleRenames(db, ofEntry, renames) : sampleChanges(db, ofEntry));
    }
    return { ...page, usersNamed };
  },
});
