import { z } from "zod";
import type { Inspection, Upload } from "../../formats/inspect";
import { isTableKind } from "../../formats/kinds";
import { mappingOf } from "../../formats/table/mappings";
import { readGroupRolesIfConnected } from "../../store/directory/groups";
import { readMappings } from "../../store/import-mappings";
import { readRenamesSince } from "../../store/logged-renames";
import { defineOperation } from "../kit/operation";
import type { OpenedView } from "../policy/open-view";
import { inProcess } from "../schemas/basics";

/** Reads other systems' files, and says what importing them would do. It changes nothing. */
export const inspectImport = defineOperation({
  permission: "drafts.write",
  input: z.object({ upload: inProcess<Upload>(), view: inProcess<OpenedView>() }),
  output: z.object({ inspection: inProcess<Inspection>() }),
  async work({ documents, store, watch }, { upload, view }) {
    const { files, kind, options, recalls } = upload;
    const mappings = recalls ? await readMappings(store.db) : [];
    const renames = await readRenamesSince(store.db, 0);
    const groupRoles = await readGroupRolesIfConnected(store.db);
    return documents.inTurn(files, async () => {
      const { revision } = store.live;
      const given = { ...watch, policy: view.engine.policy, files };
      const { inspection, plans } = await documents.run(
        "inspectImport",
        { kind, options, mappings, renames, groupRoles },
        given,
      );
      const read = { files, kind: inspection.kind, options: inspection.remembered?.options ?? options };
      const mapping =
        read.kind && isTableKind(read.kind) ? mappingOf(read.kind, inspection.layout, read.options) : undefined;
      if (view.kind === "live") documents.lastReading.remember(read, { kind: read.kind, revision, plans, mapping });
      return { inspection };
    });
  },
});
