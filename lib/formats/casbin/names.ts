import { mustGet } from "../../base/collections";
import { nfc } from "../../base/text/unicode";
import { ALL_OPERATIONS } from "../../policy/model";
import type { Test } from "./conditions";
import type { CasbinPolicy } from "./policy";
import type { Part } from "./request-fields";

export const HTTP_METHODS = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "CONNECT", "TRACE"];

/** Casbin takes any text in a request. Here users, types and operations are declared, and these are they. */
export interface Names {
  /** The subjects that a link names as a role. */
  roles: Set<string>;
  users: Set<string>;
  objects: string[];
  operations: string[];
}

export function namesIn(policy: CasbinPolicy, rolesAsUsers: boolean): Names {
  const subjects = namesOfPart(policy, "sub");
  const roles = new Set<string>();
  for (const [name, role] of subjectLinksIn(policy)) {
    if (name) subjects.add(name);
    if (role) roles.add(role);
  }
  for (const role of roles) subjects.add(role);
  const users = new Set([...subjects].filter((subject) => rolesAsUsers || !roles.has(subject)));
  const objects = [...namesOfPart(policy, "obj")];
  return { roles, users, objects, operations: operationsIn(policy) };
}

/** Whether Casbin may allow values of this part that no line names, through a pattern or a wildcard. */
export function takesUnnamed({ rules }: CasbinPolicy, part: Part): boolean {
  const isOpen = (test: Test | undefined) => test?.kind !== "equals" && test?.kind !== "lookup";
  return rules.some(({ allows, conditions }) => allows && conditions.some((condition) => isOpen(condition[part])));
}

/** Where the matcher never reads "g", its lines still say which subjects are roles. */
function subjectLinksIn({ model, lines }: CasbinPolicy): string[][] {
  const isGIdle = model.subjectLookups.length === 0 && !model.widths.has("g");
  const types = isGIdle ? ["g"] : model.subjectLookups;
  return types.flatMap((type) => lines.get(type) ?? []).map(({ fields }) => fields.map(nfc));
}

function testsOfPart({ rules }: CasbinPolicy, part: Part): Test[] {
  return rules.flatMap(({ conditions }) => conditions.flatMap((condition) => condition[part] ?? []));
}

function namesOfPart(policy: CasbinPolicy, part: Part): Set<string> {
  const names = new Set<string>();
  const definitions = new Set<string>();
  for (const test of testsOfPart(policy, part)) {
    if (test.kind === "lookup") definitions.add(test.through);
    for (const name of test.kind === "lookup" ? [test.text] : test.names) names.add(nfc(name));
  }
  for (const type of definitions) for (const name of mustGet(policy.links, type).names) names.add(name);
  names.delete("");
  return names;
}

function operationsIn(policy: CasbinPolicy): string[] {
  const named = namesOfPart(policy, "act");
  named.delete(ALL_OPERATIONS);
  const hasPaths = () => testsOfPart(policy, "obj").some(({ text }) => /^\^?\//.test(text));
  const isHttp = named.size === 0 ? hasPaths() : HTTP_METHODS.some((method) => named.has(method));
  return [...new Set([...named, ...(isHttp ? HTTP_METHODS : [])])];
}
