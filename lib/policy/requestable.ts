// How a static role is got without an administrator: from its owners, or by asking for it.
import { joinFew, quote } from "../base/text/phrases";
import { durationInWords } from "./durations";
import type { Requestable, Role, Stage } from "./model";

export const kindOfStage = (stage: Stage) => (typeof stage === "string" ? stage : "role");
export const roleOfStage = (stage: Stage) => (typeof stage === "string" ? undefined : stage.role);

export const isOwner = ({ owners }: Role, user: string | undefined) => owners?.some((id) => id === user) ?? false;
export const hasStages = ({ requestable }: Role) => (requestable?.approvals.length ?? 0) > 0;

/** Whether its owners may assign it with no request. That must not get round anyone else's approval. */
export function ownersMayAssign({ requestable }: Role): boolean {
  const [first = "owner", ...others] = requestable?.approvals ?? [];
  return first === "owner" && others.length === 0;
}

export const ownerCannotBorrow = (user: string, role: string) =>
  `${quote(user)} owns ${quote(role)}, and nobody borrows a role that they own.`;

/** The static roles that say who may ask for a role, and who approves. */
export function rolesNamedBy({ requestable }: Role): string[] {
  const { by = [], approvals = [] } = requestable ?? {};
  return [...by, ...approvals.flatMap((stage) => roleOfStage(stage) ?? [])];
}

/** With no new name the role is deleted, which never opens anything: its stages fall to the administrators. */
export function withRoleSwapped(requestable: Requestable, from: string, to?: string): Requestable {
  const replacement: Stage = to === undefined ? "administrator" : { role: to };
  return {
    ...requestable,
    by: requestable.by?.flatMap((name) => (name === from ? (to ?? []) : name)),
    approvals: requestable.approvals.map((stage) => (roleOfStage(stage) === from ? replacement : stage)),
  };
}

const STAGE_WORDS = { manager: "the manager", owner: "an owner", administrator: "an administrator" };

export const stageInWords = (stage: Stage) =>
  typeof stage === "string" ? STAGE_WORDS[stage] : `a holder of ${quote(stage.role)}`;

export function askersInWords({ by }: Requestable): string {
  if (!by) return "every enabled user";
  return by.length === 0 ? "nobody" : `holders of ${joinFew(by.map(quote), 8, "or")}`;
}

function approvalsInWords({ approvals }: Requestable): string {
  if (approvals.length === 0) return "with no approval (self-activation)";
  return `with the approval of ${approvals.map(stageInWords).join(", then ")}`;
}

/** It follows "can be requested". */
export function termsInWords(requestable: Requestable): string {
  const limit = durationInWords(requestable.maxDuration);
  return `by ${askersInWords(requestable)}, ${approvalsInWords(requestable)}, for up to ${limit}`;
}
