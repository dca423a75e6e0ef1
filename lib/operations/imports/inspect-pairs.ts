import { z } from "zod";
import type { Inspection, Upload } from "../../formats/inspect";
import { emptyPolicy } from "../../policy/model";
import { readMappings } from "../../store/import-mappings";
import { defineOperation } from "../kit/operation";
import { inProcess } from "../schemas/basics";

/** Says how a file of pairs would be read for mining. */
export const inspectPairs = defineOperation({
  permission: "policy.read",
  input: z.object({ upload: inProcess<Upload>() }),
  output: z.object({ inspection: inProcess<Inspection>() }),
  async work({ documents, store, watch }, { upload: { files, options, recalls } }) {
    const mappings = recalls ? await readMappings(store.db) : [];
    const given = { ...watch, policy: emptyPolicy(), files };
    return {
      inspection: await documents.inTurn(files, () => documents.run("inspectPairs", { options, mappings }, given)),
    };
  },
});
