import type { Principal } from "../../auth/principal";
import { invalidField, Refusal } from "../../base/refusal";
import { quote } from "../../base/text/phrases";
import { personOf, requireEnabledUser } from "../../governance/people";
import { refuseDirectoryGroup } from "../../governance/requests/granting";
import { findRole, type Policy } from "../../policy/model";
import { isOwner } from "../../policy/requestable";
import { formatInstant, parseInstant } from "../../rules/instant";
import type { Transaction } from "../../store/database";

/** For changing a role's members. */
export async function requireOwner(db: Transaction, policy: Policy, principal: Principal, name: string, by?: string) {
  if (principal.kind !== "account" && by === undefined) throw invalidField("by", "Name the owner who does this.");
  const owner = requireEnabledUser(policy, await personOf(db, principal, by));
  const role = findRole(policy, "static", name);
  if (!role || !isOwner(role, owner)) throw new Refusal("forbidden", `Only an owner of ${quote(name)} can do this.`);
  await refuseDirectoryGroup(db, name);
  return { owner, role };
}

/** It suggests no other id, since whoever asks may not look through the users. */
export function requireColleague(policy: Policy, user: string): void {
  if (policy.user.get(user)?.disabled !== false)
    throw invalidField(
      "user",
      `No enabled user has the id ${quote(user)}. Ask them for it: their own portal shows it.`,
    );
}

export function requireLaterInstant(until: string, now: number): string {
  const end = parseInstant(until) ?? now;
  if (end <= now) throw invalidField("until", "Choose a time that is still to come.");
  return formatInstant(end);
}
