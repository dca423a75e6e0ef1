import { z } from "zod";
import { readHeadHash } from "../../store/log";
import { defineOperation } from "../kit/operation";

/** Every export is stamped with it, so it needs no more than reading the policy does. */
export const getHeadHash = defineOperation({
  permission: "policy.read",
  input: z.object({}),
  output: z.object({ headHash: z.string() }),
  work: async ({ store }) => ({ headHash: await readHeadHash(store.db) }),
});
