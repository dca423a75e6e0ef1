import { Environment, type ASTNode } from "@marcbachmann/cel-js";
import { formatNumber } from "../base/text/phrases";
import { explainOptionalSyntax } from "./unsupported";

export const RULE_LIMITS = { characters: 20_000, nesting: 64 };

/** A fault in a rule, with its place as offsets into the rule's text. */
export interface RuleProblem {
  message: string;
  start: number;
  end: number;
}

const TOO_DEEP = `A rule may nest ${RULE_LIMITS.nesting} levels deep at most.`;

const parser = new Environment({
  limits: {
    maxDepth: RULE_LIMITS.nesting,
    maxListElements: RULE_LIMITS.characters,
    maxMapEntries: RULE_LIMITS.characters,
  },
});

export function parseRule(source: string): { syntax: ASTNode } | { problem: RuleProblem } {
  const whole = (message: string) => ({ problem: { message, start: 0, end: source.length } });
  if (source.trim() === "") return whole("The rule is empty. Write a condition, or leave the rule out.");
  if (source.length > RULE_LIMITS.characters) {
    return whole(`A rule may have ${formatNumber(RULE_LIMITS.characters)} characters at most.`);
  }
  try {
    return { syntax: parser.parse(source).ast };
  } catch (error) {
    const { code, summary, range } = error as { code?: string; summary?: string; range?: RuleProblem };
    // A long run of "!" overflows the parser's stack before it reaches a limit.
    if (summary === undefined || (code === "limit_exceeded" && summary.includes("maxDepth"))) return whole(TOO_DEEP);
    const start = Math.min(range?.start ?? 0, source.length);
    return { problem: { message: explainSyntax(source, start, summary), start, end: range?.end ?? source.length } };
  }
}

export function tooDeep(node: ASTNode): RuleProblem {
  return { message: TOO_DEEP, start: node.start, end: node.end };
}

function explainSyntax(source: string, offset: number, summary: string): string {
  const rest = source.slice(offset);
  if (rest.trim() === "") return "The rule ends too early: something is missing here.";
  if (/^=(?!=)/.test(rest)) return 'Compare with "==", not "=".';
  if (/^(and\b|&(?!&))/i.test(rest)) return 'Write "and" as "&&".';
  if (/^(or\b|\|(?!\|))/i.test(rest)) return 'Write "or" as "||".';
  if (/^[“”‘’]/.test(rest)) return 'Use straight quotes (") around text.';
  return explainOptionalSyntax(source.slice(0, offset), rest) ?? `The rule is not valid CEL. ${summary}.`;
}
