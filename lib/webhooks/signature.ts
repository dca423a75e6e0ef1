// The symmetric scheme of Standard Webhooks 1.0.
import { createHmac, randomBytes } from "node:crypto";
import type { Webhook } from "../store/webhooks";

const PREFIX = "whsec_";

type Secrets = Pick<Webhook, "secret" | "formerSecret" | "formerSecretUntil">;

export const newSecret = () => PREFIX + randomBytes(32).toString("base64");

function secretsAt({ secret, formerSecret, formerSecretUntil }: Secrets, now: number): string[] {
  const isFormerInForce = formerSecret !== null && formerSecretUntil !== null && formerSecretUntil.getTime() > now;
  return isFormerInForce ? [secret, formerSecret] : [secret];
}

export function signedHeaders(secrets: Secrets, id: string, body: string, now: number): Record<string, string> {
  const timestamp = String(Math.floor(now / 1000));
  const signatures = secretsAt(secrets, now).map((secret) => {
    const key = Buffer.from(secret.slice(PREFIX.length), "base64");
    return `v1,${createHmac("sha256", key).update(`${id}.${timestamp}.${body}`).digest("base64")}`;
  });
  return { "webhook-id": id, "webhook-timestamp": timestamp, "webhook-signature": signatures.join(" ") };
}
