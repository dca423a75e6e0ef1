import { z } from "zod";
import { recordTest } from "../../store/webhook-attempts";
import { testMessage } from "../../webhooks/message";
import { send } from "../../webhooks/send";
import { defineOperation } from "../kit/operation";
import { text } from "../schemas/basics";
import { ATTEMPT } from "../schemas/webhooks";
import { requireWebhook } from "./webhook-status";

/** Sends one signed message at once, even to a webhook that is paused or behind. It is not tried again. */
export const testWebhook = defineOperation({
  permission: "webhooks.write",
  input: z.object({ id: text }),
  output: ATTEMPT.meta({ id: "WebhookTest" }),
  async work({ store, actor, allowsPrivateWebhooks = false }, { id }) {
    const webhook = await requireWebhook(store.db, id);
    const { attempt } = await send(webhook, testMessage(actor.label), { allowsPrivate: allowsPrivateWebhooks });
    await recordTest(store.db, id, attempt);
    return attempt;
  },
});
