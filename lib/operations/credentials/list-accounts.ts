import { z } from "zod";
import { passwordStanding, type PasswordStanding, type SignInMethods } from "../../auth/password-standing";
import { readAccounts, profileOf } from "../../store/accounts";
import { defineOperation } from "../kit/operation";
import { mapItems, PAGE_INPUT, pageOfUnsorted, pageSchema } from "../kit/paging";
import { inProcess } from "../schemas/basics";
import { PROFILE } from "../schemas/credentials";

const ACCOUNT_DETAILS = z
  .object({
    ...PROFILE.shape,
    createdAt: z.date(),
    usesSingleSignOn: z.boolean(),
    password: inProcess<PasswordStanding>().optional(),
  })
  .meta({ id: "AccountDetails" });

export const listAccounts = defineOperation({
  permission: "credentials.read",
  input: z.object({ ...PAGE_INPUT, methods: inProcess<SignInMethods>().optional() }),
  output: pageSchema(ACCOUNT_DETAILS),
  async work({ store }, { methods, ...paging }) {
    const page = pageOfUnsorted(paging, await readAccounts(store.db), ({ email }) => email);
    return mapItems(page, (account) => ({
      ...profileOf(account),
      createdAt: account.createdAt,
      usesSingleSignOn: account.oidcIdentity !== null,
      password: methods && passwordStanding(account, methods),
    }));
  },
});
