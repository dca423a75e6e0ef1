import { z } from "zod";
import { KEY_SCOPES } from "../../auth/permissions";
import { readKeys } from "../../store/keys";
import { defineOperation } from "../kit/operation";
import { PAGE_INPUT, pageOfUnsorted, pageSchema } from "../kit/paging";

const API_KEY = z
  .object({
    id: z.string(),
    name: z.string(),
    prefix: z.string(),
    scopes: z.array(z.enum(KEY_SCOPES)),
    createdAt: z.date(),
    expiresAt: z.date().nullable(),
    lastUsedAt: z.date().nullable(),
    revokedAt: z.date().nullable(),
  })
  .meta({ id: "ApiKey" });

/** The API keys, without their secrets. */
export const listKeys = defineOperation({
  permission: "credentials.read",
  input: z.object(PAGE_INPUT),
  output: pageSchema(API_KEY),
  async work({ store, decider }, paging) {
    // This writes down the latest uses.
    await decider.catchUp("keys", store.live.revision);
    return pageOfUnsorted(paging, await readKeys(store.db), ({ id }) => id);
  },
});
