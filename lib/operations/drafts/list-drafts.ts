import { z } from "zod";
import { readDrafts } from "../../store/drafts";
import { defineOperation } from "../kit/operation";
import { PAGE_INPUT, pageOfUnsorted, pageSchema } from "../kit/paging";
import { names } from "../schemas/basics";

export const DRAFT = z
  .object({
    id: z.string(),
    name: z.string(),
    author: z.string(),
    editors: names.describe("Everyone who has changed it."),
    updatedAt: z.date(),
    version: z.int(),
  })
  .meta({ id: "Draft" });

export const listDrafts = defineOperation({
  permission: "policy.read",
  input: z.object(PAGE_INPUT),
  output: pageSchema(DRAFT),
  work: async ({ store }, paging) => pageOfUnsorted(paging, await readDrafts(store.db), ({ id }) => id),
});
