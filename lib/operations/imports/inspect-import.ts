import { z } from "zod";
import type { Inspection, Upload } from "../../formats/inspect";
import { defineOperation } from "../kit/operation";
import type { OpenedView } from "../policy/open-view";
import { inProcess } from "../schemas/basics";

/** Reads other systems' files, and says what importing them would do. It changes nothing. */
export const inspectImport = defineOperation({
  permission: "drafts.write",
  input: z.object({ upload: inProcess<Upload>(), view: inProcess<OpenedView>() }),
  output: z.object({ inspection: inProcess<Inspection>() }),
  async work({ documents, store, watch }, { upload, view }) {
    const { files, ...choices } = upload;
    return documents.inTurn(files, async () => {
      const { revision } = store.live;
      const given = { ...watch, policy: view.engine.policy, files };
      const { inspection, plans } = await documents.run("inspectImport", choices, given);
      if (view.kind === "live") documents.lastReading.remember(upload, { kind: inspection.kind, revision, plans });
      return { inspection };
    });
  },
});
