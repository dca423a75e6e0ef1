import type { Transaction } from "../store/database";
import { appendToLog, loggedChange, type NewEntry } from "../store/log";
import type { Webhook } from "../store/webhooks";
import { withoutCredentials } from "./address";

const shown = ({ id, name, url, events, paused }: Webhook) => ({
  id,
  name,
  url: withoutCredentials(url),
  events,
  paused,
});

/** Call it under the log's lock. Neither the secret nor the URL's path and query are logged. */
export async function logWebhook(
  transaction: Transaction,
  entry: Pick<NewEntry, "actor" | "action" | "note">,
  { before, after }: { before?: Webhook; after?: Webhook },
): Promise<void> {
  const name = after?.name ?? before?.name ?? "";
  const change = loggedChange("webhook", [name], before ? shown(before) : null, after ? shown(after) : null);
  await appendToLog(transaction, { ...entry, changes: [change] });
}
