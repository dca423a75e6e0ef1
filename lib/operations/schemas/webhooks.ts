import { z } from "zod";
import { EVENT_TYPES } from "../../webhooks/events";
import { text } from "./basics";
import { textAsSent } from "./credentials";

const LONGEST_NAME = 120;

export const WEBHOOK_FIELDS = {
  url: textAsSent.describe("Where messages are posted, over HTTPS or HTTP."),
  events: z
    .array(text)
    .describe(`"*" for all, which is the default, a family such as "policy.*", or any of ${EVENT_TYPES.join(", ")}.`),
  name: text
    .trim()
    .max(LONGEST_NAME, `A name may have ${LONGEST_NAME} characters at most.`)
    .describe("What the console and the log call it. The default is the URL's host."),
};

export const WEBHOOK_SECRET = z
  .object({ id: z.string(), secret: z.string().describe("Given here, and never again.") })
  .meta({ id: "WebhookSecret" });

export const WEBHOOK = z
  .object({
    id: z.string(),
    name: z.string(),
    url: z.string().describe("Without its path and query, unless the caller may also change webhooks."),
    events: z.array(z.string()),
    paused: z.boolean(),
    createdAt: z.date(),
    cursor: z.int().describe("The sequence of the last log entry that it is done with."),
    behind: z.int().describe("How many log entries come after that, whether it listens for them or not."),
    lastDeliveredAt: z.date().nullable(),
    formerSecretUntil: z.date().nullable().describe("Set while the secret before the last rotation signs too."),
    failure: z
      .object({
        sequence: z.int().describe("The entry that cannot be delivered, and that all later ones wait for."),
        since: z.date(),
        attempts: z.int(),
        reason: z.string(),
        nextAttemptAt: z.date().nullable().describe("Null while it is paused, or is to be tried at once."),
      })
      .nullable(),
  })
  .meta({ id: "Webhook" });
export type WebhookStatus = z.output<typeof WEBHOOK>;

export const ATTEMPT = z.object({
  at: z.date(),
  sequence: z.int().nullable().describe("Of the log entry. Null for a test."),
  type: z.string(),
  delivered: z.boolean(),
  status: z.int().nullable().describe("The receiver's HTTP status, if it answered."),
  outcome: z.string().describe("In words."),
  milliseconds: z.int(),
});
