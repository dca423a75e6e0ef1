import { z } from "zod";
import { Refusal } from "../../base/refusal";
import { actUnderLogLock } from "../../store/log";
import { passOverFailingEntry } from "../../store/webhooks";
import { logWebhook } from "../../webhooks/log-webhook";
import { defineOperation } from "../kit/operation";
import { IDENTIFIED, text, wholeNumber } from "../schemas/basics";
import { requireWebhook } from "./webhook-status";

export const SKIPPED_ENTRY = z
  .strictObject({ sequence: wholeNumber.describe("That of the webhook's failure.") })
  .meta({ id: "SkippedEntry" });

/** For an entry that the receiver will never take. Naming one that the webhook is past already changes nothing. */
export const skipWebhookEntry = defineOperation({
  permission: "webhooks.write",
  input: z.object({ id: text, ...SKIPPED_ENTRY.shape }),
  output: IDENTIFIED,
  async work({ store, actor }, { id, sequence }) {
    await actUnderLogLock(store.db, actor, async (transaction) => {
      const webhook = await requireWebhook(transaction, id);
      if (sequence <= webhook.cursor) return;
      if (!(await passOverFailingEntry(transaction, id, sequence)))
        throw new Refusal("clash", `Only an entry that is failing can be skipped, and entry ${sequence} is not.`);
      const note = `Entry ${sequence} was not delivered, and will not be.`;
      await logWebhook(transaction, { actor, action: "webhook.skip", note }, { before: webhook, after: webhook });
    });
    return { id };
  },
});
