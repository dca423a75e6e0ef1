import { z } from "zod";
import { sameData } from "../../base/json";
import { actUnderLogLock } from "../../store/log";
import { reviseWebhook, type Webhook } from "../../store/webhooks";
import { readUrl } from "../../webhooks/address";
import { readPatterns } from "../../webhooks/events";
import { logWebhook } from "../../webhooks/log-webhook";
import { defineOperation } from "../kit/operation";
import { IDENTIFIED, text } from "../schemas/basics";
import { WEBHOOK_FIELDS } from "../schemas/webhooks";
import { requireWebhook } from "./webhook-status";

export const WEBHOOK_UPDATE = z
  .strictObject({ ...WEBHOOK_FIELDS, paused: z.boolean() })
  .partial()
  .meta({ id: "WebhookUpdate" });

const settingsOf = ({ name, url, events, paused }: Webhook) => ({ name, url, events, paused });

/** What is left out stays. So does its place in the log: what waits goes to the new URL, or after the pause. */
export const updateWebhook = defineOperation({
  permission: "webhooks.write",
  input: z.object({ id: text, ...WEBHOOK_UPDATE.shape }),
  output: IDENTIFIED,
  async work({ store, actor, allowsPrivateWebhooks = false }, { id, ...sent }) {
    await actUnderLogLock(store.db, actor, async (transaction) => {
      const before = await requireWebhook(transaction, id);
      const { url: sentUrl = before.url } = sent;
      // One that is no longer allowed can still be paused or renamed.
      const url = sentUrl === before.url ? sentUrl : readUrl(sentUrl, allowsPrivateWebhooks);
      const settings = {
        name: (sent.name ?? before.name) || new URL(url).host,
        url,
        events: sent.events ? readPatterns(sent.events) : before.events,
        paused: sent.paused ?? before.paused,
      };
      if (sameData(settings, settingsOf(before))) return;

      const after = await reviseWebhook(transaction, id, settings);
      // The log has no path or query, so such a change would not show.
      const note = url === before.url ? undefined : "Its URL was changed.";
      await logWebhook(transaction, { actor, action: "webhook.update", note }, { before, after });
    });
    return { id };
  },
});
