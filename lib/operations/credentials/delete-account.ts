import { z } from "zod";
import { editAccount } from "../../auth/accounts";
import { removeAccount } from "../../store/accounts";
import { defineOperation } from "../kit/operation";
import { IDENTIFIED, text } from "../schemas/basics";

export const deleteAccount = defineOperation({
  permission: "credentials.write",
  input: z.object({ id: text }),
  output: IDENTIFIED,
  async work({ store, actor }, { id }) {
    await editAccount(store.db, actor, "account.delete", id, (transaction) => removeAccount(transaction, id));
    return { id };
  },
});
