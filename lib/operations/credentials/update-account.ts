import { z } from "zod";
import { editAccount } from "../../auth/accounts";
import { writeAccount } from "../../store/accounts";
import { removeSignInsOf } from "../../store/sign-ins";
import { defineOperation } from "../kit/operation";
import { IDENTIFIED, text } from "../schemas/basics";
import { consoleRole } from "../schemas/credentials";

export const ACCOUNT_UPDATE = z
  .strictObject({ role: consoleRole.optional(), disabled: z.boolean().optional() })
  .meta({ id: "AccountUpdate" });

/** Changes an account's role, or disables it. The last administrator stays. */
export const updateAccount = defineOperation({
  permission: "credentials.write",
  input: z.object({ id: text, ...ACCOUNT_UPDATE.shape }),
  output: IDENTIFIED,
  async work({ store, actor }, { id, role, disabled }) {
    await editAccount(store.db, actor, "account.update", id, async (transaction) => {
      if (disabled) await removeSignInsOf(transaction, id);
      return writeAccount(transaction, id, { role, disabled });
    });
    return { id };
  },
});
