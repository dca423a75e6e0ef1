import { joinWords } from "../../base/text/phrases";
import type { Trace } from "../../engine/trace";
import type { RuleNode } from "../../rules/explain";
import { childrenOf, type Expression } from "../../rules/expression";
import { ruleInWords } from "../../rules/words";

type Parties = Pick<Trace, "subject" | "permission">;

const ATTRIBUTE = /^(user|object|action|context)\.(\w+)$/;
/** How `ruleInWords` names an attribute. Quoted text is matched too, so that it is passed over. */
const NOUN = /“[^”]*”|the (user|object|action|request)'s (\w+)|is not at (most|least)/g;
const LONGEST_VALUE = 80;

function ownerOf(scope: string, { subject, permission }: Parties): string {
  if (scope === "user") return subject.name ?? subject.id;
  return scope === "object" ? `the ${permission.type}` : "the request";
}

/** A value as a rule would write it, without the quotation marks and brackets. */
function plainly(printed: string): string {
  const text =
    printed === "[]" ? "none" : printed.replace(/^\[(.*)\]$|^\w+\((.*)\)$/s, "$1$2").replace(/(?<!\\)"/g, "");
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text || "empty";
}

function missingInWords(text: string, parties: Parties): string {
  const [, scope = "", name] = ATTRIBUTE.exec(text) ?? [];
  return scope === "user" || scope === "object" ? `${ownerOf(scope, parties)} has no ${name}` : `${text} was not sent`;
}

/** What is so, given that a test did not come out as it had to. */
function testInWords(test: Expression, { result, values, text }: RuleNode, parties: Parties): string[] {
  if (result === "unknown") {
    const missing = values.filter(({ text, value }) => value === null && ATTRIBUTE.test(text));
    return missing.length > 0
      ? missing.map(({ text }) => missingInWords(text, parties))
      : [`${text} cannot be worked out`];
  }
  const isTrue = result === "true";
  if (test.kind === "attribute")
    return [`${ownerOf(test.scope, parties)} is ${isTrue ? "" : "not "}marked ${test.name}`];

  const untold = new Map(values.filter(({ text }) => ATTRIBUTE.test(text)).map(({ text, value }) => [text, value]));
  const fact = ruleInWords(isTrue ? test : { kind: "not", operand: test, type: "bool" });
  const told = fact.replace(NOUN, (whole, owner?: string, name?: string, bound?: string) => {
    if (bound) return bound === "most" ? "is more than" : "is less than";
    if (!owner) return whole;
    const scope = owner === "request" ? "context" : owner;
    const value = untold.get(`${scope}.${name}`);
    untold.delete(`${scope}.${name}`);
    return `${ownerOf(scope, parties)}'s ${name}${value ? ` (${plainly(value)})` : ""}`;
  });
  const rest = [...untold].flatMap(([name, value]) => (value === null ? [] : `${name} is ${plainly(value)}`));
  return [rest.length > 0 ? `${told} (${joinWords(rest)})` : told];
}

/** Each test that kept a rule from being true, with the values that it saw. */
export function failedTestsInWords(rule: Expression, explained: RuleNode, parties: Parties): string[] {
  function visit(part: Expression, node: RuleNode, wanted: "true" | "false"): string[] {
    if (node.result === wanted) return [];
    if (node.kind === "test") return testInWords(part, node, parties);
    const children = childrenOf(part);
    const visitChild = (index: number, want = wanted) => visit(children[index]!, node.children[index]!, want);
    if (node.kind === "not") return visitChild(0, wanted === "true" ? "false" : "true");
    if (node.kind !== "conditional") return children.flatMap((_, index) => visitChild(index));
    const condition = node.children[0]!.result;
    return condition === "unknown" ? visitChild(0) : visitChild(condition === "true" ? 1 : 2);
  }
  return [...new Set(visit(rule, explained, "true"))];
}
