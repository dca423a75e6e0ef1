// What may be done to the service itself. These are not the policy's permissions, which belong to its users.

/** Each finishes the sentence "You may not …". */
export const SERVICE_PERMISSIONS = {
  decide: "ask for decisions",
  "policy.read": "read the policy",
  "policy.write": "change the live policy",
  "drafts.write": "edit drafts or change the policy",
  "history.read": "read the history, or the policy as it was",
  "sessions.read": "read sessions",
  "sessions.write": "open, change or end sessions",
  "decisions.read": "read the decision log",
  "decisions.configure": "change how decisions are logged",
  "credentials.read": "read accounts and API keys",
  "credentials.write": "change accounts and API keys",
  "directory.read": "read the directory's settings and activity",
  "directory.provision": "provision users and groups",
  "webhooks.read": "read webhooks",
  "webhooks.write": "change or test webhooks",
  "requests.read": "read everyone's access requests",
  "requests.act": "ask for access, or decide a request or an item of a review",
  "reviews.read": "read access reviews",
  "reviews.write": "start, reassign or cancel access reviews",
  "portal.read": "open the portal",
  "portal.write": "lend a role",
  "metrics.read": "read the metrics",
  "password.change": "change a password",
  "password.reset": "reset someone's password",
  "set-up": "create the first administrator",
} as const;
export type ServicePermission = keyof typeof SERVICE_PERMISSIONS;

/** Those who work in the console. A member has only the portal. */
export const STAFF_ROLES = ["administrator", "auditor", "analyst"] as const;
export type StaffRole = (typeof STAFF_ROLES)[number];

export const CONSOLE_ROLES = [...STAFF_ROLES, "member"] as const;
export type ConsoleRole = (typeof CONSOLE_ROLES)[number];

export const roleWithArticle = (role: ConsoleRole) => `${role === "member" ? "a" : "an"} ${role}`;

/** With these, an account still sees and does only what concerns its own user. */
const OF_EVERY_ACCOUNT = ["portal.read", "portal.write", "requests.act", "password.change"] as const;
const OF_STAFF = [...OF_EVERY_ACCOUNT, "policy.read", "sessions.read", "decisions.read"] as const;
const READING_THE_SERVICE = [
  "history.read",
  "credentials.read",
  "directory.read",
  "webhooks.read",
  "requests.read",
  "reviews.read",
] as const;
const OF_AUDITORS = [...OF_STAFF, ...READING_THE_SERVICE, "reviews.write"] as const;
const ADMINISTERING = [
  "policy.write",
  "drafts.write",
  "decisions.configure",
  "credentials.write",
  "webhooks.write",
] as const;

export const ROLE_PERMISSIONS: Record<ConsoleRole, readonly ServicePermission[]> = {
  administrator: [...OF_AUDITORS, ...ADMINISTERING, "sessions.write"],
  auditor: OF_AUDITORS,
  analyst: [...OF_STAFF, "drafts.write"],
  member: OF_EVERY_ACCOUNT,
};

export const ROLE_SUMMARIES: Record<ConsoleRole, string> = {
  administrator: "Changes the policy and manages accounts.",
  auditor: "Reads everything, history included, and runs access reviews. Does not change the policy.",
  analyst: "Reads the model and the decision log, simulates requests and keeps drafts.",
  member: "Has only the portal: their own access, requests, approvals and reviews, and the roles that they own.",
};

export const KEY_SCOPES = ["decide", "read", "administer", "provision", "govern"] as const;
export type KeyScope = (typeof KEY_SCOPES)[number];

/** No scope includes another. */
export const SCOPE_PERMISSIONS: Record<KeyScope, readonly ServicePermission[]> = {
  decide: ["decide", "sessions.read", "sessions.write"],
  read: ["policy.read", "decisions.read", "metrics.read", ...READING_THE_SERVICE],
  administer: [...ADMINISTERING, "reviews.write"],
  provision: ["directory.provision"],
  govern: ["requests.act", "requests.read", "reviews.read"],
};

export const SCOPE_SUMMARIES: Record<KeyScope, string> = {
  decide: "Ask for decisions, search, and open and end sessions.",
  read: "Read the policy, effective permissions, the logs and the metrics.",
  administer: "Change the policy, drafts, accounts, keys and webhooks, and run access reviews.",
  provision: "Keep users and groups up over SCIM, as a directory does.",
  govern: "Ask, approve, review and complete tasks for any person, as a chat or ticket integration does.",
};

/** Any one of them will do. There are none where no key may do it. */
export function scopesGiving(permission: ServicePermission): KeyScope[] {
  return KEY_SCOPES.filter((scope) => SCOPE_PERMISSIONS[scope].includes(permission));
}

/** Backs both the server's guards and the hiding of buttons. */
export function can(holder: { permissions: readonly ServicePermission[] }, permission: ServicePermission): boolean {
  return holder.permissions.includes(permission);
}
