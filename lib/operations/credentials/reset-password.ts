import { randomBytes } from "node:crypto";
import { z } from "zod";
import { freeFromUser, setPassword } from "../../auth/accounts";
import { readEmail } from "../../auth/emails";
import { RECOVERY_HOURS } from "../../auth/password-standing";
import { unlockAccount } from "../../auth/throttle";
import { HOUR } from "../../rules/instant";
import { findAccount, isShutOut } from "../../store/accounts";
import { found } from "../kit/look-up";
import { defineOperation } from "../kit/operation";
import { textAsSent } from "../schemas/credentials";

/**
 * Gives an account a new, random password, signs it out everywhere, and lifts its throttling.
 * For a while this password works whatever single sign-on would say, so that it is always a way back in.
 */
export const resetPassword = defineOperation({
  permission: "password.reset",
  input: z.object({ email: textAsSent }),
  output: z.object({
    email: z.string(),
    password: z.string(),
    disabled: z.boolean(),
    isUnlinked: z.boolean(),
    usesSingleSignOn: z.boolean(),
  }),
  async work({ store: { db }, actor }, input) {
    const wanted = readEmail(input.email);
    const account = found(
      wanted === undefined ? undefined : await findAccount(db, { email: wanted }),
      "account",
      input.email,
    );
    const { id, email, oidcIdentity } = account;
    const isUnlinked = await freeFromUser(db, actor, account);
    const disabled = !isUnlinked && (await isShutOut(db, account));
    const password = randomBytes(15).toString("base64url");
    await setPassword(db, actor, id, password, { recoveryEndsAt: new Date(Date.now() + RECOVERY_HOURS * HOUR) });
    await unlockAccount(db, email);
    return { email, password, disabled, isUnlinked, usesSingleSignOn: oidcIdentity !== null };
  },
});
