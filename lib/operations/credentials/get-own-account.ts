import { z } from "zod";
import { passwordStanding, type PasswordStanding } from "../../auth/password-standing";
import { requireAccount } from "../../auth/principal";
import { findAccount, profileOf } from "../../store/accounts";
import { found } from "../kit/look-up";
import { defineOperation } from "../kit/operation";
import { inProcess } from "../schemas/basics";
import { PROFILE, signInMethods } from "../schemas/credentials";

export const getOwnAccount = defineOperation({
  permission: "password.change",
  input: z.object({ methods: signInMethods }),
  output: z.object({ ...PROFILE.shape, usesSingleSignOn: z.boolean(), password: inProcess<PasswordStanding>() }),
  async work({ store, principal }, { methods }) {
    const { id, email } = requireAccount(principal).account;
    const account = found(await findAccount(store.db, { id }), "account", email);
    return {
      ...profileOf(account),
      usesSingleSignOn: account.oidcIdentity !== null,
      password: passwordStanding(account, methods),
    };
  },
});
