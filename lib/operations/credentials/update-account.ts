import { z } from "zod";
import { editAccount, requireLinkable } from "../../auth/accounts";
import { writeAccount } from "../../store/accounts";
import { removeSignInsOf } from "../../store/sign-ins";
import { defineOperation } from "../kit/operation";
import { IDENTIFIED, text } from "../schemas/basics";
import { consoleRole, linkedUser } from "../schemas/credentials";

export const ACCOUNT_UPDATE = z
  .strictObject({ role: consoleRole.optional(), disabled: z.boolean().optional(), user: linkedUser })
  .meta({ id: "AccountUpdate" });

/** Changes an account's role or its user, or disables it. The last administrator stays. */
export const updateAccount = defineOperation({
  permission: "credentials.write",
  input: z.object({ id: text, ...ACCOUNT_UPDATE.shape }),
  output: IDENTIFIED,
  async work({ store, actor }, { id, role, disabled, user }) {
    await editAccount(store.db, actor, "account.update", id, async (transaction, before) => {
      if (user) await requireLinkable(transaction, user, id);
      if (disabled) await removeSignInsOf(transaction, id);
      const hasLostUser = before.hasLostUser && disabled !== false;
      return writeAccount(transaction, id, { role, disabled, userId: user, hasLostUser });
    });
    return { id };
  },
});
