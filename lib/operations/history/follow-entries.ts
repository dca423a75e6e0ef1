import { z } from "zod";
import type { Address } from "../../policy/renames/rename";
import type { Turn } from "../../policy/renames/trail";
import { readTurnsSince } from "../../store/turns-since";
import { defineOperation } from "../kit/operation";
import { inProcess } from "../schemas/basics";

/** The undos and renames after an entry of the log, and the deletions of some things that it or later entries name. */
export const followEntries = defineOperation({
  permission: "history.read",
  input: z.object({
    sequence: z.int(),
    addresses: inProcess<Address[]>(),
    /** Little comes after the latest few entries, so they need not wait behind other people's searches. */
    isRecent: z.boolean().optional(),
  }),
  output: z.object({ turns: inProcess<Turn[]>() }),
  work: async ({ store }, { sequence, addresses, isRecent }) => ({
    turns: await readTurnsSince(isRecent ? store.db : store.searches, sequence, addresses),
  }),
});
