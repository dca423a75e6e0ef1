// What a request does to a group. Its members may be very many, so only those that it names are looked at.
import type { JsonObject } from "../base/json";
import { quote } from "../base/text/phrases";
import { nfc } from "../base/text/unicode";
import type { Plan } from "../policy/changes";
import { GROUP_PREFIX, staticRolesNamedIn } from "../policy/document/people";
import { save } from "../policy/edits/save";
import { Workspace } from "../policy/edits/workspace";
import { LIMITS } from "../policy/limits";
import { blankRole, findRole, type Policy } from "../policy/model";
import { Faults } from "../policy/problems";
import { alreadyTaken, badRequest } from "./errors";
import { partOf } from "./match";
import { idsPassing } from "./narrowing";
import { itemsSent } from "./patch";
import type { PatchStep } from "./read-patch";
import { requireText } from "./read-resource";
import { MEMBERS } from "./schemas";

export const displayNameOf = (group: JsonObject) =>
  requireText(group, "displayName", LIMITS.nameLength - GROUP_PREFIX.length);

export const roleNameFor = (displayName: string) => nfc(GROUP_PREFIX + displayName);

/** Our ids are in lower case, and a member's matches in any. */
export function idsOfMembers(members: unknown): string[] {
  return [members ?? []].flat(1).map((member, index) => {
    const id = partOf(member, "value");
    if (typeof id === "string") return id.toLowerCase();
    throw badRequest("invalidValue", `members[${index}] needs a value, which is the id of a user.`);
  });
}

const isOnMembers = ({ path }: PatchStep) => path[0]?.definition === MEMBERS;

/** The ids that the steps give as members, whether or not a later step removes them. */
export function membersGivenBy(steps: readonly PatchStep[]): string[] {
  const giving = steps.filter((step) => isOnMembers(step) && step.verb !== "remove");
  return giving.flatMap((step) => idsOfMembers(itemsSent(MEMBERS, step)));
}

/** The ids of the only members that the steps can change. Undefined if they may change any. */
export function membersReachedBy(steps: readonly PatchStep[]): string[] | undefined {
  const ids: string[][] = [];
  for (const step of steps.filter(isOnMembers)) {
    const filter = step.path[0]?.filter;
    const namesThem = step.verb === "add" || (step.verb === "remove" && (step.value ?? null) !== null);
    const filtered = filter ? idsPassing(filter) : undefined;
    if (filter ? !filtered : !namesThem) return undefined;
    ids.push(filtered?.map((id) => id.toLowerCase()) ?? [], idsOfMembers(itemsSent(MEMBERS, step)));
  }
  return ids.flat();
}

export interface GroupChange {
  /** Absent for a new group. */
  formerRole?: string;
  role: string;
  /** Policy ids. */
  joining: string[];
  leaving: string[];
}

function requireFreeName(policy: Policy, role: string): void {
  if (!findRole(policy, "static", role)) return;
  const remedy = "An administrator can rename it, or hand it over on the Directory page.";
  throw alreadyTaken(`displayName is taken: there is a role ${quote(role)} already. ${remedy}`);
}

/** It touches the role's name and its members, and nothing else. A conflict refuses nothing, since members are facts. */
export function planGroupChange(policy: Policy, { formerRole, role, joining, leaving }: GroupChange): Plan {
  const space = new Workspace(policy);
  if (formerRole !== role) requireFreeName(policy, role);
  if (formerRole === undefined) space.put("role", blankRole("static", role));
  else if (formerRole !== role) {
    const rename = { key: ["static", role], was: ["static", formerRole] };
    save(space, { action: "save", kind: "role", ...rename, body: undefined }, new Faults());
  }
  const membershipOf = (user: string) => ({ layer: "static" as const, role, user, periods: [{}] });
  for (const user of leaving) space.remove("membership", membershipOf(user));
  for (const user of joining) space.put("membership", membershipOf(user));
  return { changes: space.changes, renames: space.renames };
}

/** Deleting such a role would change a constraint or another role, which are not the directory's to change. */
export function isNamedByModel(policy: Policy, role: string): boolean {
  return staticRolesNamedIn(policy).has(role);
}

export function planEmptying(policy: Policy, role: string): Plan {
  const space = new Workspace(policy);
  space.revise("membership", (member) => (member.layer === "static" && member.role === role ? null : member));
  return { changes: space.changes };
}
