import { capitalize, joinWords, quote } from "@/lib/base/text/phrases";
import { ALL_EVENTS } from "@/lib/webhooks/events";

/** What the form offers. The API also takes each event by itself. */
export const EVENT_CHOICES: Record<string, string> = {
  "policy.changed": "changes to the policy",
  "policy.conflict": "new separation-of-duties conflicts",
  "directory.*": "changes from the directory",
  "request.*": "access requests",
  "task.*": "completed tasks",
  "review.*": "access reviews",
  "sign_in.succeeded": "sign-ins",
  "sign_in.refused": "refused sign-ins",
  "account.*": "changes to accounts",
  "key.*": "changes to API keys",
  "webhook.*": "changes to webhooks",
};

const IN_WORDS: Record<string, string> = {
  ...EVENT_CHOICES,
  "policy.*": "changes to the policy, with their conflicts",
  "directory.changed": "changes from the directory",
  "sign_in.*": "sign-ins, refused ones too",
};

export function eventsInWords(events: readonly string[]): string {
  if (events.includes(ALL_EVENTS)) return "Everything in the audit log";
  return capitalize(joinWords(events.map((pattern) => IN_WORDS[pattern] ?? quote(pattern))));
}
