import { z } from "zod";
import { draftOnLive, requireDraft } from "../../store/drafts";
import { defineOperation } from "../kit/operation";
import { names, text } from "../schemas/basics";
import { CHANGE } from "../schemas/changes";
import { DRAFT } from "./list-drafts";

/** A draft's changes, and how they sit on the live policy. */
export const getDraft = defineOperation({
  permission: "policy.read",
  input: z.object({ id: text }),
  output: z
    .object({
      ...DRAFT.shape,
      changes: z.array(CHANGE),
      clashes: z.array(CHANGE).describe("Those of its changes that would overwrite a later one."),
      problems: names.describe("Why the result would be no valid policy."),
    })
    .meta({ id: "DraftDetails" }),
  async work({ store }, { id }) {
    const draft = await requireDraft(store.db, id);
    await store.live.catchUp(store.db);
    const { clashes, problems } = await draftOnLive(store, draft);
    const { plan, ...details } = draft;
    return { ...details, changes: plan.changes, clashes, problems };
  },
});

export type DraftDetails = Awaited<ReturnType<typeof getDraft>>;
