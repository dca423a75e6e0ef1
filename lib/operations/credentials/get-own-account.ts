import { z } from "zod";
import { profileOf } from "../../auth/accounts";
import { requireAccount } from "../../auth/principal";
import { findAccount } from "../../store/accounts";
import { found } from "../kit/look-up";
import { defineOperation } from "../kit/operation";
import { PROFILE } from "../schemas/credentials";

export const getOwnAccount = defineOperation({
  permission: "password.change",
  input: z.object({}),
  output: z.object({ ...PROFILE.shape, hasPassword: z.boolean() }),
  async work({ store, principal }) {
    const { id, email } = requireAccount(principal).account;
    const account = found(await findAccount(store.db, { id }), "account", email);
    return { ...profileOf(account), hasPassword: account.passwordHash !== null };
  },
});
