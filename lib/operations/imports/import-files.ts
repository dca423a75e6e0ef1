import { z } from "zod";
import { Refusal } from "../../base/refusal";
import type { Upload } from "../../formats/inspect";
import { isTableKind } from "../../formats/kinds";
import { unpackPlanInSteps } from "../../jobs/packing";
import { inSlices } from "../../jobs/slices";
import { defineOperation } from "../kit/operation";
import { applyChange, CHANGE_INPUT, CHANGE_OUTPUT, type Intent } from "../policy/apply-change";
import { inProcess } from "../schemas/basics";

/** Imports other systems' files, as they were inspected. */
export const importFiles = defineOperation({
  permission: "drafts.write",
  input: z.object({ upload: inProcess<Upload>(), mode: z.string(), ...CHANGE_INPUT }),
  output: CHANGE_OUTPUT,
  async work(context, { upload, mode, ...how }) {
    const { documents } = context;
    const { files, kind, options } = upload;
    if (!kind) throw new Refusal("invalid", "Say what kind of file this is.");
    const intent: Intent = {
      action: mode === "replace" && !isTableKind(kind) ? "policy.replace" : "policy.merge",
      asks: () => true,
      async plan({ policy, revision, draft, watch }) {
        const known = draft ? undefined : documents.lastReading.recall(upload, revision, mode);
        const packed =
          known ?? (await documents.run("planImport", { kind, options, mode }, { ...watch, policy, files }));
        return inSlices(unpackPlanInSteps(packed, policy), watch);
      },
    };
    return documents.inTurn(files, () => applyChange(context, { ...how, intent }));
  },
});
