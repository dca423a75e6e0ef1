import { Refusal } from "../base/refusal";
import { joinWords } from "../base/text/phrases";

export const CONSOLE_ROLES = ["administrator", "auditor", "analyst"] as const;
export type ConsoleRole = (typeof CONSOLE_ROLES)[number];

/** "read" covers the model, the simulator, drafts and the decision log. */
export type Right = "read" | "readHistory" | "draft" | "change";

const RIGHTS: Record<ConsoleRole, readonly Right[]> = {
  administrator: ["read", "readHistory", "draft", "change"],
  auditor: ["read", "readHistory"],
  analyst: ["read", "draft"],
};

/** Backs both the server's guards and the hiding of buttons. */
export function can(role: ConsoleRole, right: Right): boolean {
  return RIGHTS[role].includes(right);
}

export const ROLE_SUMMARIES: Record<ConsoleRole, string> = {
  administrator: "Changes the policy and manages accounts.",
  auditor: "Reads everything, history included, and changes nothing.",
  analyst: "Reads the model and the decision log, simulates requests and keeps drafts.",
};

export const SHORTEST_PASSWORD = 8;

export function readConsoleRole(sent: unknown): ConsoleRole {
  const role = CONSOLE_ROLES.find((candidate) => candidate === sent);
  if (!role) throw new Refusal("invalid", `The role must be ${joinWords(CONSOLE_ROLES, "or")}.`);
  return role;
}

export const KEY_SCOPES = ["decide", "read", "administer"] as const;
export type KeyScope = (typeof KEY_SCOPES)[number];

export const SCOPE_SUMMARIES: Record<KeyScope, string> = {
  decide: "Ask for decisions, search, and open and end sessions.",
  read: "Read the policy, effective permissions, the logs and the metrics.",
  administer: "Change the policy, drafts, accounts and keys.",
};
