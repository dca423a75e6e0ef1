import { z } from "zod";
import { setPassword } from "../../auth/accounts";
import { checkCredentials, confirmCredentials, type PasswordRefusal } from "../../auth/credentials";
import { requireAccount } from "../../auth/principal";
import { invalidField } from "../../base/refusal";
import type { Transaction } from "../../store/database";
import { defineOperation } from "../kit/operation";
import { IDENTIFIED } from "../schemas/basics";
import { signInMethods, textAsSent } from "../schemas/credentials";

const MESSAGES: Record<PasswordRefusal, string> = {
  refused: "This is not your current password.",
  throttled: "Too many attempts. Wait, then try again.",
  busy: "Too many passwords are being checked just now. Try again in a minute.",
};

/** Changes one's own password, and signs the account out everywhere else. A recovery password keeps its end. */
export const changePassword = defineOperation({
  permission: "password.change",
  input: z.object({
    current: z.string(),
    password: textAsSent,
    /** The client's, since wrong passwords are throttled here as they are at sign-in. */
    address: z.string(),
    methods: signInMethods,
  }),
  output: IDENTIFIED,
  async work({ store: { db }, principal, actor }, { current, password, address, methods }) {
    const { account, signInId } = requireAccount(principal);
    const checked = await checkCredentials(db, methods, { email: account.email, password: current, address });
    if (typeof checked === "string") throw invalidField("current", MESSAGES[checked]);
    // Otherwise whoever knew the old password could overwrite a reset that was meant to shut them out.
    const confirm = async (transaction: Transaction) => {
      await actor.confirm?.(transaction);
      if (!(await confirmCredentials(transaction, methods, checked))) throw invalidField("current", MESSAGES.refused);
    };
    await setPassword(db, { ...actor, confirm }, account.id, password, { keptSignIn: signInId });
    return { id: account.id };
  },
});
