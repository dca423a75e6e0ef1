import { ALL_EVENTS } from "@/lib/webhooks/events";

/** What the form offers. The API also takes each event by itself. */
export const EVENT_CHOICES: Record<string, string> = {
  "policy.changed": "Changes to the policy",
  "policy.conflict": "New separation-of-duties conflicts",
  "directory.*": "Changes from the directory",
  "sign_in.succeeded": "Sign-ins",
  "sign_in.refused": "Refused sign-ins",
  "account.*": "Changes to accounts",
  "key.*": "Changes to API keys",
  "webhook.*": "Changes to webhooks",
};

export function eventsInWords(events: readonly string[]): string {
  if (events.includes(ALL_EVENTS)) return "Everything in the audit log";
  return events.map((pattern) => EVENT_CHOICES[pattern] ?? pattern).join(", ");
}
