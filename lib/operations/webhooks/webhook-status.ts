import { can } from "../../auth/permissions";
import type { Principal } from "../../auth/principal";
import type { Transaction } from "../../store/database";
import { findWebhook, type Webhook } from "../../store/webhooks";
import { withoutCredentials } from "../../webhooks/address";
import { found } from "../kit/look-up";
import type { WebhookStatus } from "../schemas/webhooks";

export const requireWebhook = async (db: Transaction, id: string) => found(await findWebhook(db, id), "webhook", id);

function failureOf({ cursor, failures, failingSince, failure, nextAttemptAt }: Webhook): WebhookStatus["failure"] {
  if (failingSince === null || failure === null) return null;
  return { sequence: cursor + 1, since: failingSince, attempts: failures, reason: failure, nextAttemptAt };
}

/** A webhook as this principal may see it, which is never with its secret. */
export function statusOf(webhook: Webhook, principal: Principal, latestSequence: number): WebhookStatus {
  const { id, name, url, events, paused, createdAt, cursor, lastDeliveredAt, formerSecretUntil } = webhook;
  return {
    id,
    name,
    url: can(principal, "webhooks.write") ? url : withoutCredentials(url),
    events,
    paused,
    createdAt,
    cursor,
    behind: latestSequence - cursor,
    lastDeliveredAt,
    formerSecretUntil: formerSecretUntil && formerSecretUntil.getTime() > Date.now() ? formerSecretUntil : null,
    failure: failureOf(webhook),
  };
}
