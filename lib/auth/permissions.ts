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
  "metrics.read": "read the metrics",
  "password.change": "change a password",
  "password.reset": "reset someone's password",
  "set-up": "create the first administrator",
} as const;
export type ServicePermission = keyof typeof SERVICE_PERMISSIONS;

export const CONSOLE_ROLES = ["administrator", "auditor", "analyst"] as const;
export type ConsoleRole = (typeof CONSOLE_ROLES)[number];

const OF_EVERY_ACCOUNT = ["policy.read", "sessions.read", "decisions.read", "password.change"] as const;
const READING_THE_SERVICE = ["history.read", "credentials.read", "directory.read", "webhooks.read"] as const;
const OF_AUDITORS = [...OF_EVERY_ACCOUNT, ...READING_THE_SERVICE] as const;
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
  analyst: [...OF_EVERY_ACCOUNT, "drafts.write"],
};

export const ROLE_SUMMARIES: Record<ConsoleRole, string> = {
  administrator: "Changes the policy and manages accounts.",
  auditor: "Reads everything, history included, and changes nothing.",
  analyst: "Reads the model and the decision log, simulates requests and keeps drafts.",
};

export const KEY_SCOPES = ["decide", "read", "administer", "provision"] as const;
export type KeyScope = (typeof KEY_SCOPES)[number];

/** No scope includes another. */
export const SCOPE_PERMISSIONS: Record<KeyScope, readonly ServicePermission[]> = {
  decide: ["decide", "sessions.read", "sessions.write"],
  read: ["policy.read", "decisions.read", "metrics.read", ...READING_THE_SERVICE],
  administer: ADMINISTERING,
  provision: ["directory.provision"],
};

export const SCOPE_SUMMARIES: Record<KeyScope, string> = {
  decide: "Ask for decisions, search, and open and end sessions.",
  read: "Read the policy, effective permissions, the logs and the metrics.",
  administer: "Change the policy, drafts, accounts, keys and webhooks.",
  provision: "Keep users and groups up over SCIM, as a directory does.",
};

/** Undefined where no key may do it. */
export function scopeGiving(permission: ServicePermission): KeyScope | undefined {
  return KEY_SCOPES.find((scope) => SCOPE_PERMISSIONS[scope].includes(permission));
}

/** Backs both the server's guards and the hiding of buttons. */
export function can(holder: { permissions: readonly ServicePermission[] }, permission: ServicePermission): boolean {
  return holder.permissions.includes(permission);
}
