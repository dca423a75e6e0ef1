import { z } from "zod";
import { Refusal } from "../../base/refusal";
import type { Upload } from "../../formats/inspect";
import { isTableKind } from "../../formats/kinds";
import type { Mapping } from "../../formats/table/mappings";
import { unpackPlanInSteps } from "../../jobs/packing";
import { inSlices } from "../../jobs/slices";
import { readGroupRoleNames } from "../../store/directory/groups";
import { saveMapping } from "../../store/import-mappings";
import { readRenamesSince } from "../../store/logged-renames";
import { defineOperation, type Context } from "../kit/operation";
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
    const { db } = context.store;
    let mapping: Mapping | undefined;
    const intent: Intent = {
      action: mode !== "merge" && !isTableKind(kind) ? "policy.replace" : "policy.merge",
      asks: () => true,
      async plan({ policy, revision, draft, watch }) {
        const known = draft ? undefined : documents.lastReading.recall(upload, revision, mode);
        async function readAfresh() {
          const renames = await readRenamesSince(db, 0);
          const groupRoles = mode === "keepPeople" ? await readGroupRoleNames(db) : undefined;
          return documents.run("planImport", { kind, options, mode, renames, groupRoles }, { ...watch, policy, files });
        }
        const read = known ?? (await readAfresh());
        mapping = read.mapping;
        return inSlices(unpackPlanInSteps(read.plan, policy), watch);
      },
    };
    const result = await documents.inTurn(files, () => applyChange(context, { ...how, intent }));
    if (mapping && result.status !== "previewed")
      result.notices = [...result.notices, ...(await remember(context, mapping))];
    return result;
  },
});

/** Gives a notice if it fails, since the import itself is done. */
async function remember({ store, principal }: Context, mapping: Mapping): Promise<string[]> {
  // A mapping says what grants, so someone who may only draft must not choose it for an administrator.
  if (!principal.permissions.includes("policy.write")) return [];
  return saveMapping(store.db, mapping, principal.label).then(
    () => [],
    () => ["The choices for this file could not be remembered."],
  );
}
