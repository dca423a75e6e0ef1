import { z } from "zod";
import { countAttempts, readAttempts } from "../../store/webhook-attempts";
import { defineOperation } from "../kit/operation";
import { PAGE_INPUT, pageOfStored, pageSchema, withNumericCursor } from "../kit/paging";
import { searchText, text } from "../schemas/basics";
import { ATTEMPT } from "../schemas/webhooks";
import { requireWebhook } from "./webhook-status";

/** Its latest attempts, newest first. */
export const listWebhookDeliveries = defineOperation({
  permission: "webhooks.read",
  input: z.object({
    id: text,
    delivered: z.boolean().optional().describe("Only those that succeeded, or only those that failed."),
    search: searchText.optional(),
    ...PAGE_INPUT,
  }),
  output: pageSchema(ATTEMPT.extend({ number: z.int() }).meta({ id: "WebhookDelivery" })),
  async work({ store }, { id: webhookId, delivered, search, ...paging }) {
    await requireWebhook(store.db, webhookId);
    const filter = { webhookId, delivered, search };
    return pageOfStored(paging, {
      read: (range) => readAttempts(store.db, filter, withNumericCursor(range)),
      keyOf: ({ number }) => String(number),
      count: (isFiltered) => countAttempts(store.db, isFiltered ? filter : { webhookId }),
    });
  },
});
