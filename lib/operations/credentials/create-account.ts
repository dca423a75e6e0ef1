import { z } from "zod";
import { addAccount } from "../../auth/accounts";
import { defineOperation } from "../kit/operation";
import { text } from "../schemas/basics";
import { consoleRole, PROFILE } from "../schemas/credentials";

export const NEW_ACCOUNT = z
  .strictObject({ email: text, name: text.optional(), role: consoleRole, password: text })
  .meta({ id: "NewAccount" });

export const createAccount = defineOperation({
  permission: "credentials.write",
  input: NEW_ACCOUNT,
  output: PROFILE,
  work: ({ store, actor }, details) => addAccount(store.db, actor, details),
});
