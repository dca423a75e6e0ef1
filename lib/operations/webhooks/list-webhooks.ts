import { z } from "zod";
import { latestSequence } from "../../store/outbox";
import { readWebhooks } from "../../store/webhooks";
import { defineOperation } from "../kit/operation";
import { PAGE_INPUT, pageOfUnsorted, pageSchema } from "../kit/paging";
import { WEBHOOK } from "../schemas/webhooks";
import { statusOf } from "./webhook-status";

export const listWebhooks = defineOperation({
  permission: "webhooks.read",
  input: z.object(PAGE_INPUT),
  output: pageSchema(WEBHOOK),
  async work({ store, principal }, paging) {
    const webhooks = await readWebhooks(store.db);
    const latest = await latestSequence(store.db);
    const statuses = webhooks.map((webhook) => statusOf(webhook, principal, latest));
    return pageOfUnsorted(paging, statuses, ({ id }) => id);
  },
});
