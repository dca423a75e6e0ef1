import { z } from "zod";
import { latestSequence } from "../../store/outbox";
import { defineOperation } from "../kit/operation";
import { text } from "../schemas/basics";
import { WEBHOOK } from "../schemas/webhooks";
import { requireWebhook, statusOf } from "./webhook-status";

export const getWebhook = defineOperation({
  permission: "webhooks.read",
  input: z.object({ id: text }),
  output: WEBHOOK,
  async work({ store, principal }, { id }) {
    const webhook = await requireWebhook(store.db, id);
    return statusOf(webhook, principal, await latestSequence(store.db));
  },
});
