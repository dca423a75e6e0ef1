import { z } from "zod";
import type { Change } from "../../policy/changes";
import type { Database } from "../../store/database";
import { readEntriesWithChanges, type HistoryFilter, type LogEntry } from "../../store/history";
import { policyChangeOf, type LoggedChange } from "../../store/log";
import { defineOperation } from "../kit/operation";
import { inProcess } from "../schemas/basics";
import { HISTORY_FILTER } from "../schemas/logs";
import { resolveFilter } from "./resolve-filter";

export type ExportedEntry = LogEntry & { changes: (LoggedChange & { read(): Change })[] };

async function* entriesFor(db: Database, filter: HistoryFilter): AsyncIterable<ExportedEntry> {
  for await (const entry of readEntriesWithChanges(db, filter))
    yield { ...entry, changes: entry.changes.map((change) => ({ ...change, read: () => policyChangeOf(change) })) };
}

/** Every entry that passes a filter, with its changes. They are fetched as they are asked for. */
export const exportHistory = defineOperation({
  permission: "history.read",
  input: z.object(HISTORY_FILTER),
  output: z.object({ entries: inProcess<AsyncIterable<ExportedEntry>>() }),
  async work({ store }, asked) {
    const { filter } = await resolveFilter(store, asked);
    return { entries: entriesFor(store.searches, filter) };
  },
});
