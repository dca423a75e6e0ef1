import { z } from "zod";
import { DAY } from "../../rules/instant";
import { actUnderLogLock } from "../../store/log";
import { reviseWebhook } from "../../store/webhooks";
import { logWebhook } from "../../webhooks/log-webhook";
import { newSecret } from "../../webhooks/signature";
import { defineOperation } from "../kit/operation";
import { text } from "../schemas/basics";
import { WEBHOOK_SECRET } from "../schemas/webhooks";
import { requireWebhook } from "./webhook-status";

/** For a day, messages are signed with the old secret too, so that the receiver can change over without a failure. */
export const rotateWebhookSecret = defineOperation({
  permission: "webhooks.write",
  input: z.object({ id: text }),
  output: WEBHOOK_SECRET,
  async work({ store, actor }, { id }) {
    const secret = newSecret();
    await actUnderLogLock(store.db, actor, async (transaction) => {
      const before = await requireWebhook(transaction, id);
      const former = { formerSecret: before.secret, formerSecretUntil: new Date(Date.now() + DAY) };
      const after = await reviseWebhook(transaction, id, { secret, ...former });
      await logWebhook(transaction, { actor, action: "webhook.rotate" }, { before, after });
    });
    return { id, secret };
  },
});
