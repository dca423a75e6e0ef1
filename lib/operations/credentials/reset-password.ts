import { randomBytes } from "node:crypto";
import { z } from "zod";
import { normalEmail, setPassword } from "../../auth/accounts";
import { unlockAccount } from "../../auth/throttle";
import { findAccount } from "../../store/accounts";
import { found } from "../kit/look-up";
import { defineOperation } from "../kit/operation";
import { text } from "../schemas/basics";

/** Gives an account a new, random password, signs it out everywhere, and lifts its throttling. */
export const resetPassword = defineOperation({
  permission: "password.reset",
  input: z.object({ email: text }),
  output: z.object({ email: z.string(), password: z.string(), disabled: z.boolean() }),
  async work({ store: { db }, actor }, input) {
    const email = normalEmail(input.email);
    const { id, disabled } = found(await findAccount(db, { email }), "account", email);
    const password = randomBytes(15).toString("base64url");
    await setPassword(db, actor, id, password);
    await unlockAccount(db, email);
    return { email, password, disabled };
  },
});
