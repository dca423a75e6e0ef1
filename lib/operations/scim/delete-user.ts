import { z } from "zod";
import { quote } from "../../base/text/phrases";
import { readDirectorySettings } from "../../store/directory/settings";
import { findUserRecord } from "../../store/directory/users";
import { defineOperation } from "../kit/operation";
import { PRECONDITIONS, requirePreconditions } from "../kit/preconditions";
import { deletion, write } from "./kit";
import { openUser, userNameOf } from "./user-records";

export const deleteUser = defineOperation({
  permission: "directory.provision",
  input: z.object({ id: z.string(), ...PRECONDITIONS }),
  output: z.object({}),
  async work(context, { id, ...preconditions }) {
    const { store } = context;
    await write(context, async () => {
      const { record, etag } = await openUser(store, await readDirectorySettings(store.db), "", id);
      requirePreconditions(preconditions, etag, "user");
      return {
        action: "directory.user.delete",
        note: `Deleted ${quote(userNameOf(record))}.`,
        ...deletion("user", [record.userId], record, (transaction) => findUserRecord(transaction, id)),
      };
    });
    return {};
  },
});
