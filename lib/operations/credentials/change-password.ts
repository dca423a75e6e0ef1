import { z } from "zod";
import { setPassword } from "../../auth/accounts";
import { requireAccount } from "../../auth/principal";
import { checkCredentials } from "../../auth/sign-in";
import { invalidField } from "../../base/refusal";
import { defineOperation } from "../kit/operation";
import { IDENTIFIED, text } from "../schemas/basics";

/** Changes one's own password, and signs the account out everywhere else. */
export const changePassword = defineOperation({
  permission: "password.change",
  input: z.object({
    current: z.string(),
    password: text,
    /** The client's, since wrong passwords are throttled here as they are at sign-in. */
    address: z.string(),
  }),
  output: IDENTIFIED,
  async work({ store: { db }, principal, actor }, { current, password, address }) {
    const { account, signInId } = requireAccount(principal);
    const checked = await checkCredentials(db, { email: account.email, password: current, address });
    if (checked === "throttled") throw invalidField("current", "Too many attempts. Wait, then try again.");
    if (checked === "refused") throw invalidField("current", "This is not your current password.");
    await setPassword(db, actor, account.id, password, signInId);
    return { id: account.id };
  },
});
