import { addAccount } from "../../auth/accounts";
import { Refusal } from "../../base/refusal";
import { hasStaffAccounts } from "../../store/accounts";
import type { Transaction } from "../../store/database";
import { defineOperation } from "../kit/operation";
import { PROFILE } from "../schemas/credentials";
import { NEW_ACCOUNT } from "./create-account";

/** Works once: only while there is no account at all. */
export const createFirstAdministrator = defineOperation({
  permission: "set-up",
  input: NEW_ACCOUNT.omit({ role: true }),
  output: PROFILE,
  async work({ store, principal }, details) {
    async function confirm(transaction: Transaction): Promise<void> {
      if (await hasStaffAccounts(transaction))
        throw new Refusal("forbidden", "Set-up is already done. Sign in instead.");
    }
    return addAccount(store.db, { label: principal.label, confirm }, { ...details, role: "administrator" });
  },
});
