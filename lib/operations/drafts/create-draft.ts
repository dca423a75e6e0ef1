import { z } from "zod";
import { insertDraft } from "../../store/drafts";
import { defineOperation } from "../kit/operation";
import { IDENTIFIED, text } from "../schemas/basics";

export const NEW_DRAFT = z.strictObject({ name: text }).meta({ id: "NewDraft" });

export const createDraft = defineOperation({
  permission: "drafts.write",
  input: NEW_DRAFT,
  output: IDENTIFIED,
  work: async ({ store, principal }, { name }) => ({ id: await insertDraft(store.db, principal.label, name) }),
});
