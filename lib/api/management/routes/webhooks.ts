import { createWebhook, NEW_WEBHOOK } from "../../../operations/webhooks/create-webhook";
import { deleteWebhook } from "../../../operations/webhooks/delete-webhook";
import { getWebhook } from "../../../operations/webhooks/get-webhook";
import { listWebhookDeliveries } from "../../../operations/webhooks/list-webhook-deliveries";
import { listWebhooks } from "../../../operations/webhooks/list-webhooks";
import { retryWebhook } from "../../../operations/webhooks/retry-webhook";
import { rotateWebhookSecret } from "../../../operations/webhooks/rotate-webhook-secret";
import { SKIPPED_ENTRY, skipWebhookEntry } from "../../../operations/webhooks/skip-webhook-entry";
import { testWebhook } from "../../../operations/webhooks/test-webhook";
import { updateWebhook, WEBHOOK_UPDATE } from "../../../operations/webhooks/update-webhook";
import { PAGED, route } from "../route";

const group = "Webhooks";

export const WEBHOOK_ROUTES = [
  route({
    method: "GET",
    path: "/webhooks",
    group,
    summary: "The webhooks, without their secrets.",
    operation: listWebhooks,
    query: PAGED,
  }),
  route({
    method: "POST",
    path: "/webhooks",
    group,
    summary: "Adds a webhook. Its secret is given once.",
    status: 201,
    operation: createWebhook,
    body: NEW_WEBHOOK,
  }),
  route({
    method: "GET",
    path: "/webhooks/{id}",
    group,
    summary: "One webhook, with how far behind it is and why it fails.",
    operation: getWebhook,
  }),
  route({
    method: "PUT",
    path: "/webhooks/{id}",
    group,
    summary: "Changes, pauses or resumes it. What is left out stays.",
    operation: updateWebhook,
    body: WEBHOOK_UPDATE,
  }),
  route({ method: "DELETE", path: "/webhooks/{id}", group, summary: "Deletes it.", operation: deleteWebhook }),
  route({
    method: "GET",
    path: "/webhooks/{id}/deliveries",
    group,
    summary: "Its latest attempts, newest first.",
    operation: listWebhookDeliveries,
    query: ["delivered", ...PAGED],
  }),
  route({
    method: "POST",
    path: "/webhooks/{id}/secret",
    group,
    summary: "Gives it a new secret. The old one signs too for 24 hours.",
    operation: rotateWebhookSecret,
  }),
  route({
    method: "POST",
    path: "/webhooks/{id}/test",
    group,
    summary: "Sends a test message, and tells how that went.",
    operation: testWebhook,
  }),
  route({
    method: "POST",
    path: "/webhooks/{id}/retry",
    group,
    summary: "Ends the wait for its next attempt.",
    operation: retryWebhook,
  }),
  route({
    method: "POST",
    path: "/webhooks/{id}/skip",
    group,
    summary: "Gives up on the entry that is failing. The log says so.",
    operation: skipWebhookEntry,
    body: SKIPPED_ENTRY,
  }),
];
