import { z } from "zod";
import { profileOf } from "../../auth/accounts";
import { readAccounts } from "../../store/accounts";
import { defineOperation } from "../kit/operation";
import { mapItems, PAGE_INPUT, pageOfUnsorted, pageSchema } from "../kit/paging";
import { PROFILE } from "../schemas/credentials";

const ACCOUNT_DETAILS = z
  .object({ ...PROFILE.shape, createdAt: z.date(), usesSingleSignOn: z.boolean() })
  .meta({ id: "AccountDetails" });

export const listAccounts = defineOperation({
  permission: "credentials.read",
  input: z.object(PAGE_INPUT),
  output: pageSchema(ACCOUNT_DETAILS),
  async work({ store }, paging) {
    const page = pageOfUnsorted(paging, await readAccounts(store.db), ({ email }) => email);
    return mapItems(page, (account) => ({
      ...profileOf(account),
      createdAt: account.createdAt,
      usesSingleSignOn: account.oidcIdentity !== null,
    }));
  },
});
