import { z } from "zod";
import { clashesOf, type FittedStep } from "../../policy/steps/fit";
import { draftOnLive, draftTagOf, requireDraft } from "../../store/drafts";
import { defineOperation } from "../kit/operation";
import { inProcess, names, text } from "../schemas/basics";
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
      clashes: z.array(CHANGE).describe("Those of its changes that would overwrite, or miss, a later one."),
      clashReasons: names.describe("Why each of the clashes is one, in words."),
      problems: names.describe("Why the result would be no valid policy."),
      etag: inProcess<string>(),
      steps: inProcess<FittedStep[]>(),
    })
    .meta({ id: "DraftDetails" }),
  async work({ store }, { id }) {
    const draft = await requireDraft(store, id);
    const { fit } = await draftOnLive(store, draft);
    const { steps, problems } = fit;
    const clashing = clashesOf(fit);
    // A rename is one step, but a program sees the deletions and creations that it comes to.
    const changes = steps.some(({ step }) => step.rename) ? fit.changes : steps.map(({ step }) => step.change);
    return {
      ...draft,
      steps,
      changes,
      clashes: clashing.map(({ step }) => step.change),
      clashReasons: clashing.flatMap(({ clash }) => clash ?? []),
      problems,
      etag: draftTagOf(draft),
    };
  },
});

export type DraftDetails = Awaited<ReturnType<typeof getDraft>>;
