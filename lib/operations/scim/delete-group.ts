import { z } from "zod";
import { quote } from "../../base/text/phrases";
import { displayNameOf } from "../../scim/group-change";
import { findGroupRecord } from "../../store/directory/groups";
import { sentOf } from "../../store/directory/users";
import { defineOperation } from "../kit/operation";
import { PRECONDITIONS, requirePreconditions } from "../kit/preconditions";
import { requireGroupRecord } from "./group-records";
import { deletion, write } from "./kit";

export const deleteGroup = defineOperation({
  permission: "directory.provision",
  input: z.object({ id: z.string(), ...PRECONDITIONS }),
  output: z.object({}),
  async work(context, { id, ...preconditions }) {
    await write(context, async () => {
      const record = await requireGroupRecord(context.store, id);
      requirePreconditions(preconditions, String(record.version), "group");
      return {
        action: "directory.group.delete",
        note: `Deleted ${quote(displayNameOf(sentOf(record)))}.`,
        ...deletion("role", ["static", record.roleName], record, (transaction) => findGroupRecord(transaction, id)),
      };
    });
    return {};
  },
});
