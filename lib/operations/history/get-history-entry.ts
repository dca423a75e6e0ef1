import { z } from "zod";
import { findEntry } from "../../store/history";
import { found, numberInName } from "../kit/look-up";
import { defineOperation } from "../kit/operation";
import { text } from "../schemas/basics";
import { LOG_ENTRY } from "../schemas/logs";

export const getHistoryEntry = defineOperation({
  permission: "history.read",
  input: z.object({ sequence: text }),
  output: LOG_ENTRY,
  work: async ({ store }, { sequence }) =>
    found(await findEntry(store.db, { sequence: numberInName(sequence) }), "entry", sequence),
});
