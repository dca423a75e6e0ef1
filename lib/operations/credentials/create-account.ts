import { z } from "zod";
import { addAccount } from "../../auth/accounts";
import { defineOperation } from "../kit/operation";
import { consoleRole, linkedUser, PROFILE, textAsSent } from "../schemas/credentials";

export const NEW_ACCOUNT = z
  .strictObject({
    email: textAsSent,
    name: textAsSent.optional(),
    role: consoleRole,
    password: textAsSent,
    user: linkedUser,
  })
  .meta({ id: "NewAccount" });

export const createAccount = defineOperation({
  permission: "credentials.write",
  input: NEW_ACCOUNT,
  output: PROFILE,
  work: ({ store, actor }, details) => addAccount(store.db, actor, details),
});
