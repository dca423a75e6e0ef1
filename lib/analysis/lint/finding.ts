import { capitalize, quote } from "../../base/text/phrases";
import type { RoleNode } from "../../engine/nodes";
import type { Permission } from "../../policy/model";
import type { Layer } from "../../rules/attributes";

/** Each kind of finding, with why it matters. The gravest come first. */
export const FINDING_KINDS = {
  conflict: {
    title: "User in conflict",
    why: "The roles in the conflict are suspended, so this user has lost access that someone meant them to have.",
  },
  "left-user-id": {
    title: "Id of a user who is gone",
    why: "Whoever is given that id gets what the rule or the value meant for someone else.",
  },
  "self-conflict": {
    title: "Role breaks a constraint by itself",
    why: "It is dropped wherever it would count, so it gives nobody anything.",
  },
  "cancelled-condition": {
    title: "Condition cancelled by another role",
    why: "Any one role of a layer is enough, so the condition looks like a safeguard and stops nobody.",
  },
  "easier-senior": {
    title: "Senior role is easier to get than its junior",
    why: "Whoever gets the senior role has the junior too, without meeting the terms on which that is requested.",
  },
  "unguarded-wildcard": {
    title: "Wildcard reaches an unguarded operation",
    why: "Its siblings are narrowed and it is not, which is easy to miss behind a wildcard.",
  },
  "impassable-guard": {
    title: "Guard that nobody can pass",
    why: "The permission is granted, yet every request for it is denied.",
  },
  "nobody-eligible": {
    title: "Role that nobody is eligible for",
    why: "Its conditions apply to nobody, yet it guards what it lists for everyone.",
  },
  "undecidable-stage": {
    title: "Approval stage that nobody can decide",
    why: "Such requests fall to the administrators, who may not know whether the access is needed.",
  },
  "rule-never-true": {
    title: "Rule can never be true",
    why: "The role never holds by its rule, which is seldom what was meant.",
  },
  "rule-always-true": { title: "Rule is always true", why: "It looks like a restriction, and restricts nothing." },
  "unbacked-grant": {
    title: "Grant that no static role backs",
    why: "Dynamic and object roles only narrow, so nobody gets this permission.",
  },
  "disabled-member": {
    title: "Disabled user who keeps roles",
    why: "Enabling the user, by hand or by an import, gives all of them back at once.",
  },
  "no-holders": {
    title: "Role with no holders",
    why: "It adds to what must be reviewed, and lies ready to be handed out unnoticed.",
  },
  "no-effect": { title: "Role with no effect", why: "Its holders may believe that it gives them something." },
  "duplicate-role": { title: "Duplicate role", why: "A change made to one will be missed in the other." },
  "redundant-edge": {
    title: "Redundant edge",
    why: "Removing the longer path will not take the junior away, as one would expect.",
  },
  "redundant-assignment": {
    title: "Redundant assignment",
    why: "The user will keep the role after the real reason for it has gone.",
  },
  "expired-grant": {
    title: "Expired grant",
    why: "It gives nothing any more, and makes the member list harder to review.",
  },
  "unused-permission": {
    title: "Permissions held and not used",
    why: "Access that nobody needs is risk with no benefit.",
  },
} as const;

export type FindingKind = keyof typeof FINDING_KINDS;

export const SEVERITIES = ["high", "medium", "low"] as const;
export type Severity = (typeof SEVERITIES)[number];

const KINDS = Object.keys(FINDING_KINDS);
const isUpTo = (last: FindingKind, kind: FindingKind) => KINDS.indexOf(kind) <= KINDS.indexOf(last);

/** High: someone has, or may get, other access than was meant. Medium: a part does not work, or lies in wait. Low: it is only clutter. */
export const severityOf = (kind: FindingKind): Severity =>
  isUpTo("unguarded-wildcard", kind) ? "high" : isUpTo("disabled-member", kind) ? "medium" : "low";

/** Where a finding is mended. */
export type Place =
  | { user: string }
  | { layer: Layer; role: string }
  | { objectType: string; object?: string }
  | { constraint: string }
  | { delegationOf: string };

export interface Finding {
  kind: FindingKind;
  message: string;
  place: Place;
}

export const permissionInWords = ({ type, operation }: Permission) => `${quote(operation)} on ${quote(type)}`;
export const roleInWords = ({ role }: RoleNode) => `the ${role.layer} role ${quote(role.name)}`;

export function aboutRole(kind: FindingKind, node: RoleNode, predicate: string): Finding {
  return {
    kind,
    message: `${capitalize(roleInWords(node))} ${predicate}.`,
    place: { layer: node.role.layer, role: node.name },
  };
}
