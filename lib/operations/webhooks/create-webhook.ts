import { z } from "zod";
import { Refusal } from "../../base/refusal";
import { actUnderLogLock } from "../../store/log";
import { latestSequence } from "../../store/outbox";
import { insertWebhook, readWebhooks } from "../../store/webhooks";
import { readUrl } from "../../webhooks/address";
import { ALL_EVENTS, readPatterns } from "../../webhooks/events";
import { logWebhook } from "../../webhooks/log-webhook";
import { newSecret } from "../../webhooks/signature";
import { defineOperation } from "../kit/operation";
import { WEBHOOK_FIELDS, WEBHOOK_SECRET } from "../schemas/webhooks";

const MOST_WEBHOOKS = 50;

export const NEW_WEBHOOK = z
  .strictObject(WEBHOOK_FIELDS)
  .partial({ events: true, name: true })
  .meta({ id: "NewWebhook" });

/** It gets the entries that come after the one which says that it was added. */
export const createWebhook = defineOperation({
  permission: "webhooks.write",
  input: NEW_WEBHOOK,
  output: WEBHOOK_SECRET,
  async work({ store, actor, allowsPrivateWebhooks = false }, input) {
    const url = readUrl(input.url, allowsPrivateWebhooks);
    const events = readPatterns(input.events ?? [ALL_EVENTS]);
    const name = input.name || new URL(url).host;
    const secret = newSecret();
    return actUnderLogLock(store.db, actor, async (transaction) => {
      if ((await readWebhooks(transaction)).length >= MOST_WEBHOOKS)
        throw new Refusal("clash", `There may be ${MOST_WEBHOOKS} webhooks at most. Delete one first.`);
      const ownEntry = (await latestSequence(transaction)) + 1;
      const after = await insertWebhook(transaction, { name, url, events, secret, cursor: ownEntry });
      await logWebhook(transaction, { actor, action: "webhook.create" }, { after });
      return { id: after.id, secret };
    });
  },
});
