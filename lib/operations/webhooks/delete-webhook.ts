import { z } from "zod";
import { count } from "../../base/text/phrases";
import { actUnderLogLock } from "../../store/log";
import { latestSequence } from "../../store/outbox";
import { removeWebhook } from "../../store/webhooks";
import { logWebhook } from "../../webhooks/log-webhook";
import { defineOperation } from "../kit/operation";
import { IDENTIFIED, text } from "../schemas/basics";
import { requireWebhook } from "./webhook-status";

export const deleteWebhook = defineOperation({
  permission: "webhooks.write",
  input: z.object({ id: text }),
  output: IDENTIFIED,
  async work({ store, actor }, { id }) {
    await actUnderLogLock(store.db, actor, async (transaction) => {
      const before = await requireWebhook(transaction, id);
      const behind = (await latestSequence(transaction)) - before.cursor;
      const note = behind > 0 ? `It was ${count(behind, "entry", "entries")} behind the log.` : undefined;
      await removeWebhook(transaction, id);
      await logWebhook(transaction, { actor, action: "webhook.delete", note }, { before });
    });
    return { id };
  },
});
