"use server";

import { runAction } from "@/lib/console/adapters";
import { createWebhook } from "@/lib/operations/webhooks/create-webhook";
import { deleteWebhook } from "@/lib/operations/webhooks/delete-webhook";
import { retryWebhook as retry } from "@/lib/operations/webhooks/retry-webhook";
import { rotateWebhookSecret as rotate } from "@/lib/operations/webhooks/rotate-webhook-secret";
import { skipWebhookEntry as skip } from "@/lib/operations/webhooks/skip-webhook-entry";
import { testWebhook as sendTest } from "@/lib/operations/webhooks/test-webhook";
import { updateWebhook } from "@/lib/operations/webhooks/update-webhook";

export async function addWebhook(name: string, url: string, events: string[]) {
  return runAction(createWebhook, { name, url, events });
}

export async function changeWebhook(id: string, name: string, url: string, events: string[]) {
  return runAction(updateWebhook, { id, name, url, events });
}

export async function pauseWebhook(id: string, paused: boolean) {
  return runAction(updateWebhook, { id, paused });
}

export async function removeWebhook(id: string) {
  return runAction(deleteWebhook, { id });
}

export async function rotateWebhookSecret(id: string) {
  return runAction(rotate, { id });
}

export async function testWebhook(id: string) {
  return runAction(sendTest, { id });
}

export async function retryWebhook(id: string) {
  return runAction(retry, { id });
}

export async function skipWebhookEntry(id: string, sequence: number) {
  return runAction(skip, { id, sequence });
}
