import { compareText } from "../../base/text/unicode";
import { staticFacts, storedValues } from "../../engine/facts";
import type { User } from "../../policy/model";
import type { AttributeType, Vocabulary } from "../../rules/attributes";
import { checkRule } from "../../rules/check";
import { compileExpression } from "../../rules/compile";
import type { Facts } from "../../rules/expression";
import { sortedBy } from "./cover/effort";
import type { NearMiss } from "./mined-roles";
import { AttributeIndex, LEAST_SHARE, type Term } from "./terms";

const READABLE_TYPES: AttributeType[] = ["string", "integer", "number", "boolean", "list"];
const MOST_CANDIDATES = 12;
const MOST_TERMS = 4;

interface Fit extends NearMiss {
  name: string;
  matched: number[];
}

export type Explanation = { rule: string; name: string; matched: number[] } | { nearMiss?: NearMiss };

/** Looks for rules over static user attributes that pick out given users. */
export class RuleFinder {
  private readonly indexes: AttributeIndex[];
  private facts?: Facts[];

  constructor(
    private readonly users: readonly User[],
    private readonly vocabulary: Vocabulary,
  ) {
    this.indexes = [...vocabulary.user.values()]
      .filter(({ dynamic, type }) => !dynamic && READABLE_TYPES.includes(type))
      .sort((left, right) => compareText(left.name, right.name))
      .map((attribute) => new AttributeIndex(attribute, users))
      .filter((index) => !index.identifiesUsers);
  }

  /** A rule may leave out the holders who are no members, since they have the role through a senior. */
  explain(holders: number[], members: number[]): Explanation {
    if (this.indexes.length === 0) return {};
    // Some rule fits any one member, and it would hide that they are the exception among the holders.
    const groups = members.length > 1 && members.length < holders.length ? [holders, members] : [holders];
    const fits = groups.flatMap((group) => this.closestFit(group, holders) ?? []);
    const exact = fits.find(({ unexpected, lacking }) => unexpected.length + lacking.length === 0);
    if (exact) return { rule: exact.rule, name: exact.name, matched: exact.matched };
    const [near] = fits;
    return { nearMiss: near && { rule: near.rule, unexpected: near.unexpected, lacking: near.lacking } };
  }

  /** By the engine's own evaluation, so that nothing rests on the search reading a rule as the engine does. */
  matching(rule: string): number[] {
    const { users, vocabulary } = this;
    const { expression } = checkRule(rule, "static", vocabulary);
    if (!expression) return [];
    const evaluate = compileExpression(expression);
    this.facts ??= users.map(({ id, attributes }) => staticFacts(id, storedValues(vocabulary.user, attributes)));
    return [...users.keys()].filter((user) => evaluate(this.facts![user]!) === true);
  }

  /** Undefined unless it is right about most of the group. */
  private closestFit(group: number[], holders: number[]): Fit | undefined {
    const candidates = this.indexes.flatMap((index) => index.termsFor(group));
    const narrowest = new Set(sortedBy(candidates, ({ users }) => users.length).slice(0, MOST_CANDIDATES));
    const tried = candidates.filter((term) => narrowest.has(term));
    const terms = bestTerms(tried, this.users.length, group, holders);
    if (terms.length === 0) return undefined;
    const rule = terms.map(({ cel }) => cel).join(" && ");
    const matched = this.matching(rule);
    const isMatched = new Set(matched);
    const isHolder = new Set(holders);
    const unexpected = group.filter((user) => !isMatched.has(user));
    const lacking = matched.filter((user) => !isHolder.has(user));
    // A rule with more exceptions than "everyone" would have says nothing about them.
    const mostExceptions = Math.min(group.length * (1 - LEAST_SHARE), this.users.length - holders.length);
    if (unexpected.length + lacking.length > mostExceptions) return undefined;
    return { rule, name: terms.map(({ label }) => label).join("-"), matched, unexpected, lacking };
  }
}

/** Tries every choice of a few terms, for the one with the fewest exceptions, and of those the plainest. */
function bestTerms(terms: Term[], userCount: number, group: number[], holders: number[]): Term[] {
  const passed = new Uint16Array(userCount);
  terms.forEach(({ users }, bit) => users.forEach((user) => (passed[user]! |= 1 << bit)));
  // By the terms that users pass: one up for each who lacks the role, and one down for each of the group.
  const errors = new Int32Array(1 << terms.length);
  for (const choice of passed) errors[choice]!++;
  for (const user of [...holders, ...group]) errors[passed[user]!]!--;
  // A choice of terms picks all who pass those or more.
  for (let bit = 1; bit < errors.length; bit *= 2) {
    for (let choice = 0; choice < errors.length; choice++)
      if (!(choice & bit)) errors[choice]! += errors[choice | bit]!;
  }
  // With more terms than users, a rule describes those users and not their job.
  const mostTerms = Math.min(MOST_TERMS, group.length);
  let best = { terms: [] as Term[], errors: Infinity, weight: Infinity };
  for (let choice = 1; choice < errors.length; choice++) {
    if (errors[choice]! > best.errors) continue;
    const chosen = terms.filter((_, bit) => choice & (1 << bit));
    const weight = chosen.reduce((sum, term) => sum + term.weight, 0);
    if (chosen.length <= mostTerms && (errors[choice]! < best.errors || weight < best.weight))
      best = { terms: chosen, errors: errors[choice]!, weight };
  }
  return best.terms;
}
