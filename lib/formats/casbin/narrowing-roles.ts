import { groupBy } from "../../base/collections";
import { joinFew, joinWords } from "../../base/text/phrases";
import { sortedUnique } from "../../base/text/unicode";
import { RULE_LIMITS } from "../../rules/parse";
import { Entry, RoleBook } from "../role-book";
import { keyOfTest } from "./conditions";
import { RESOURCE, type Target } from "./grants";
import { lengthInRule, ruleFor } from "./patterns/cel";
import type { TextTest } from "./patterns/text-test";
import { roleName } from "./role-names";
import type { GrantingRole } from "./static-roles";

// Roles add up within a layer, and the layers are judged apart. So each role here is paired with one static role,
// and tests by itself all that must hold together: the operation, the domain and the object.

/** The rest is for the test of the domain. */
const LONGEST_OBJECT_TESTS = RULE_LIMITS.characters / 2;
/** Keeps a rule readable, and within the limit on nesting. */
const MOST_OBJECT_TESTS = 40;

interface Granted extends Target {
  operations: string[];
}

interface NarrowingRole {
  name: string;
  description?: string;
  staticRoles: string[];
  rule?: string;
  permissions: Record<string, string[]>;
}

interface InDomain {
  /** The static role's name, with the domain where that role has several. */
  name: string;
  staticRoles: string[];
  domain?: TextTest;
  granted: Granted[];
}

const listOf = <Item>(item: Item | undefined) => (item ? [item] : []);

function splitByDomain({ name, operationsByTarget }: GrantingRole): InDomain[] {
  const all = [...operationsByTarget].map(([target, operations]) => ({ ...target, operations }));
  const groups = [...groupBy(all, ({ domain }) => JSON.stringify(keyOfTest(domain))).values()];
  return groups.map((granted) => {
    const domain = granted[0]?.domain;
    const nameInDomain = groups.length > 1 ? roleName(`${name} in ${domain?.written ?? "any domain"}`) : name;
    return { name: nameInDomain, staticRoles: [name], domain, granted };
  });
}

function byDistinctName(roles: NarrowingRole[]) {
  const book = new RoleBook();
  return Object.fromEntries(roles.map(({ name, ...role }, index) => [book.role(name, String(index)).name, role]));
}

/** Where objects are types, a dynamic role holds a static role's permissions to their domain. */
export function dynamicRolesFor(roles: GrantingRole[]) {
  return byDistinctName(roles.flatMap(splitByDomain).map(dynamicRoleFor));
}

function dynamicRoleFor({ name, staticRoles, domain, granted }: InDomain): NarrowingRole {
  const listed = new Entry(name);
  for (const { type, operations } of granted) for (const operation of operations) listed.grant(type, operation);
  const rule = ruleFor({ "context.domain": listOf(domain) });
  const role = { name, staticRoles, rule, permissions: listed.written };
  if (domain?.kind === "equals") return role;
  return { ...role, description: domain ? `In the domains that match ${domain.written}.` : "In any domain." };
}

/** Where objects are ids, the patterns on which a static role has the same operations share an object role. */
export function objectRolesFor(roles: GrantingRole[]) {
  return byDistinctName(roles.flatMap(splitByDomain).flatMap(objectRolesIn));
}

function objectRolesIn({ name, staticRoles, domain, granted }: InDomain): NarrowingRole[] {
  const groups = groupBy(granted, ({ operations }) => JSON.stringify(sortedUnique(operations)));
  return [...groups.values()].flatMap((group) => {
    const operations = group[0]?.operations ?? [];
    const isAnyObject = group.some(({ object }) => !object);
    const batches = isAnyObject ? [[]] : inBatches(group.flatMap(({ object }) => listOf(object)));
    return batches.map((objects) => ({
      name: roleName(`${name}: ${joinFew(operations)}`),
      description: describe(objects, domain),
      staticRoles,
      rule: ruleFor({ "context.domain": listOf(domain), "object.id": objects }),
      permissions: { [RESOURCE]: operations },
    }));
  });
}

function describe(objects: TextTest[], domain: TextTest | undefined): string {
  const patterns = [...new Set(objects.map(({ written }) => written))];
  const where = domain ? `, in the domain ${domain.written}` : "";
  return `On ${patterns.length > 0 ? joinWords(patterns) : "any object"}${where}.`;
}

/** As many tests in each as one rule may have. */
function inBatches(tests: TextTest[]): TextTest[][] {
  const batches: TextTest[][] = [];
  let room = 0;
  for (const test of tests) {
    const length = lengthInRule("object.id", test);
    const batch = batches.at(-1);
    if (batch && batch.length < MOST_OBJECT_TESTS && length <= room) {
      batch.push(test);
      room -= length;
    } else {
      batches.push([test]);
      room = LONGEST_OBJECT_TESTS - length;
    }
  }
  return batches;
}
