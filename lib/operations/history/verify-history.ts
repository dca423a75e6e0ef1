import { z } from "zod";
import { verifyLog } from "../../store/verify";
import { defineOperation } from "../kit/operation";
import { text } from "../schemas/basics";

/** Checks the hash chain, and that the tables equal the replayed log. */
export const verifyHistory = defineOperation({
  permission: "history.read",
  input: z.object({
    head: text.optional().describe("A head hash noted earlier, which must still be in the log."),
  }),
  output: z
    .object({
      ok: z.boolean(),
      entries: z.int(),
      revision: z.int(),
      headHash: z.string(),
      problem: z.object({ sequence: z.int().optional(), message: z.string() }).optional(),
    })
    .meta({ id: "Verification" }),
  work: ({ store, watch }, { head }) => verifyLog(store.db, head, watch),
});
