import { z } from "zod";
import { quote } from "../../base/text/phrases";
import { displayNameOf, isNamedByModel, planEmptying } from "../../scim/group-change";
import { OVERTAKEN, type DirectoryWrite } from "../../store/directory/commit";
import { deleteGroupRecord, findGroupRecord } from "../../store/directory/groups";
import { sentOf } from "../../store/directory/users";
import type { Store } from "../../store/store";
import { defineOperation } from "../kit/operation";
import { PRECONDITIONS, requirePreconditions, type Preconditions } from "../kit/preconditions";
import { requireGroupRecord } from "./group-records";
import { deletion, write } from "./kit";

async function workOut(store: Store, id: string, preconditions: Preconditions): Promise<DirectoryWrite> {
  const record = await requireGroupRecord(store, id);
  requirePreconditions(preconditions, String(record.version), "group");
  await store.live.catchUp(store.db);
  const { roleName } = record;
  const deleting = deletion("role", ["static", roleName], record, (transaction) => findGroupRecord(transaction, id));
  const keepsRole = isNamedByModel(store.live.engine.policy, roleName);
  const kept = keepsRole ? ` The role ${quote(roleName)} stays with no members, since the model refers to it.` : "";
  return {
    action: "directory.group.delete",
    note: `Deleted ${quote(displayNameOf(sentOf(record)))}.${kept}`,
    plan(policy) {
      if (isNamedByModel(policy, roleName) !== keepsRole) throw OVERTAKEN;
      return keepsRole ? planEmptying(policy, roleName) : deleting.plan(policy);
    },
    isCurrent: deleting.isCurrent,
    record: (transaction) => deleteGroupRecord(transaction, id),
  };
}

export const deleteGroup = defineOperation({
  permission: "directory.provision",
  input: z.object({ id: z.string(), ...PRECONDITIONS }),
  output: z.object({}),
  async work(context, { id, ...preconditions }) {
    await write(context, () => workOut(context.store, id, preconditions));
    return {};
  },
});
