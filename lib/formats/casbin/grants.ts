import { getOrCreate, mustGet } from "../../base/collections";
import { formatNumber } from "../../base/text/phrases";
import { ALL_OPERATIONS } from "../../policy/model";
import { refusal, type Report } from "../report";
import { keyOfCondition, type Condition, type Lookup, type Test } from "./conditions";
import { lineAsWritten, type Line } from "./lines";
import { REQUEST_DOMAIN } from "./matcher";
import type { Names } from "./names";
import { equalTo, type TextTest } from "./patterns/text-test";
import { isWritten, type CasbinPolicy } from "./policy";

/** The one object type, where Casbin's objects are ids. */
export const RESOURCE = "resource";

/** Wildcards and groups multiply, so that a short file could ask for more than any heap holds. */
const MOST_ADDED_GRANTS = 2_000_000;

/** A subject's name and all who have it as a role, or the users whose ids pass a test. With no test, everyone. */
export type Holder = NamedHolder | { kind: "users"; test?: TextTest };

export interface NamedHolder {
  kind: "name";
  name: string;
  /** Without a role definition, only the subject of that very name. */
  through?: string;
  domain?: string;
}

/** Where an operation is allowed. Without a test, on any object of the type, or in any domain. */
export interface Target {
  type: string;
  object?: TextTest;
  domain?: TextTest;
}

export interface Grant {
  holder: Holder;
  targets: Target[];
  operations: string[];
  /** It holds for any action on any object. */
  isUnlimited: boolean;
}

const onlyValueOf = (test: TextTest | undefined) => (test?.kind === "equals" ? test.text : undefined);

const domainOf = ({ within }: Lookup, domain: TextTest | undefined) =>
  within === REQUEST_DOMAIN ? onlyValueOf(domain) : within;

/** Spells each condition out over the declared names, and over the links that it looks through. */
export class GrantFinder {
  private readonly operationsByPattern = new Map<TextTest, string[]>();
  private readonly starredLines: Line[] = [];
  private room: number;

  constructor(
    private readonly policy: CasbinPolicy,
    private readonly names: Names,
  ) {
    this.room = MOST_ADDED_GRANTS + policy.rules.length;
  }

  all(report: Report): Grant[] {
    const grantsByCondition = new Map<string, Grant[]>();
    const idleLines: Line[] = [];
    for (const { line, allows, conditions } of this.policy.rules) {
      if (!allows) continue;
      for (const condition of conditions) {
        const grants = getOrCreate(grantsByCondition, keyOfCondition(condition), () => this.of(condition, line));
        const isEmpty = grants.length > 0 && grants.every(givesNothing);
        if (isEmpty && isWritten(line) && condition.act?.text !== ALL_OPERATIONS) idleLines.push(line);
      }
    }
    report.leaveOut(
      'The action "*", which is only a name to Casbin but means all operations here',
      this.starredLines.map(lineAsWritten),
    );
    report.leaveOut("Lines whose subject, object or action fits no name in the policy", idleLines.map(lineAsWritten));
    return [...grantsByCondition.values()].flat();
  }

  private of(condition: Condition, line: Line): Grant[] {
    const grants: Grant[] = [];
    for (const domain of this.domainsOf(condition)) {
      const holder = this.holderOf(condition.sub, domain);
      if (!holder) continue;
      const actions = this.actionsOf(condition.act, domain);
      if (actions.includes(ALL_OPERATIONS)) this.starredLines.push(line);
      const operations = actions.filter((action) => action !== ALL_OPERATIONS && action !== "");
      const isNobody = holder.kind === "name" && holder.name === "";
      const targets = isNobody ? [] : this.targetsOf(condition.obj, domain);
      this.spend(Math.max(1, targets.length) * Math.max(1, operations.length));
      grants.push({ holder, targets, operations, isUnlimited: !condition.obj && !condition.act });
    }
    return grants;
  }

  private spend(grants: number): void {
    this.room -= grants;
    if (this.room >= 0) return;
    const most = formatNumber(MOST_ADDED_GRANTS);
    throw refusal("too_large", `Wildcards, groups and domains would add more than ${most} grants to this policy.`);
  }

  /** Links differ from one domain to the next, so each domain that has some is a case of its own. */
  private domainsOf({ sub, dom, obj, act }: Condition): (TextTest | undefined)[] {
    if (dom?.kind === "lookup") return this.membersOf(dom, undefined).map(equalTo);
    if (dom?.kind === "equals") return [dom];
    const linked = [sub, obj, act].flatMap((test) =>
      test?.kind === "lookup" && test.within === REQUEST_DOMAIN
        ? mustGet(this.policy.links, test.through).domainsWithMembersOf(test.text)
        : [],
    );
    const matching = [...new Set(linked)].filter((domain) => !dom || dom.passes(domain));
    // In the remaining domains, a name still matches itself.
    return [...matching.map(equalTo), dom];
  }

  private membersOf(lookup: Lookup, domain: TextTest | undefined): string[] {
    return mustGet(this.policy.links, lookup.through).membersOf(lookup.text, domainOf(lookup, domain));
  }

  private holderOf(test: Test | undefined, domain: TextTest | undefined): Holder | undefined {
    if (test?.kind === "equals") return { kind: "name", name: test.text, domain: onlyValueOf(domain) };
    if (test?.kind !== "lookup") return { kind: "users", test };
    const { text: name, through, within } = test;
    if (within === undefined) return { kind: "name", name, through, domain: onlyValueOf(domain) };
    const linkDomain = domainOf(test, domain);
    // Where there are no links, only a user of that very name could hold the role.
    if (linkDomain === undefined && !this.names.users.has(name)) return undefined;
    return { kind: "name", name, through, domain: linkDomain };
  }

  private actionsOf(test: Test | undefined, domain: TextTest | undefined): string[] {
    const { operations } = this.names;
    if (!test) return operations;
    if (test.kind === "lookup") return this.membersOf(test, domain);
    if (test.kind === "equals") return [test.text];
    return getOrCreate(this.operationsByPattern, test, () => operations.filter(test.passes));
  }

  private targetsOf(test: Test | undefined, domain: TextTest | undefined): Target[] {
    if (this.policy.model.objectsAreIds) {
      const objects = test?.kind === "lookup" ? this.membersOf(test, domain).map(equalTo) : [test];
      return objects.map((object) => ({ type: RESOURCE, object, domain }));
    }
    return this.typesOf(test, domain)
      .filter((type) => type !== "")
      .map((type) => ({ type, domain }));
  }

  private typesOf(test: Test | undefined, domain: TextTest | undefined): string[] {
    if (!test) return this.names.objects;
    return test.kind === "lookup" ? this.membersOf(test, domain) : [test.text];
  }
}

const givesNothing = ({ targets, operations }: Grant) => targets.length === 0 || operations.length === 0;
