import { quote } from "../../base/text/phrases";
import { nfc } from "../../base/text/unicode";
import type { Syntax } from "./matcher-syntax";
import { isPatternFunction, type PatternFunction } from "./patterns/functions";
import type { Part } from "./request-fields";

/** A field of a "p" line, text in the matcher, or several of those with "+" between them. */
export type Operand = { index: number } | { text: string } | { joined: Operand[] };

export const REQUEST_DOMAIN = Symbol("the request's domain");

/** How one part of a request is compared. */
export type Comparison = { part: Part; operand: Operand } & (
  | { kind: "equals" }
  | { kind: "pattern"; name: PatternFunction }
  | { kind: "lookup"; through: string; within?: Operand | typeof REQUEST_DOMAIN }
);

/** Such as p.act == "*", which a line settles without any request. */
interface LineTest {
  kind: "line";
  left: Operand;
  right: Operand;
  wantsEqual: boolean;
}

export type Term = Comparison | LineTest;

export type Matcher =
  Term | { kind: "and"; left: Matcher; right: Matcher } | { kind: "or"; left: Matcher; right: Matcher };

export function termsOf(matcher: Matcher): Term[] {
  if (matcher.kind === "and" || matcher.kind === "or") return [...termsOf(matcher.left), ...termsOf(matcher.right)];
  return [matcher];
}

export const comparisonsOf = (matcher: Matcher) => termsOf(matcher).filter((term) => term.kind !== "line");

export interface Definitions {
  /** By the request's field. */
  parts: Map<string, Part>;
  policyFields: string[];
  /** How many fields the lines of each role definition have. */
  roleWidths: Map<string, number>;
}

/** Casbin changes such text before it reads the matcher. */
const REWRITTEN_TEXT = /\\|\$[$&'`<]|^'.*[\s()|&,=!<>+*/-][rp]\d*\./;

/** Gives a matcher its meaning, and tells `refuse` of each construct that has none here. */
export class MatcherInterpreter {
  constructor(
    private readonly definitions: Definitions,
    private readonly refuse: (construct: string) => undefined,
  ) {}

  read(syntax: Syntax): Matcher | undefined {
    if (syntax.kind === "call") return this.call(syntax);
    if (syntax.kind !== "binary") return this.refuseTerm(syntax);
    const { operator, left, right } = syntax;
    if (operator === "&&" || operator === "||") return this.junction(operator, left, right);
    const wantsEqual = /^===?$/.test(operator);
    if (!wantsEqual && !/^!==?$/.test(operator)) return this.refuseTerm(syntax, `uses ${quote(operator)}`);
    if (wantsEqual && left.kind === "call" && right.source === "true") return this.read(left);
    return this.equality(left, right, wantsEqual) ?? this.refuseTerm(syntax);
  }

  private refuseTerm({ source }: Syntax, reason = reasonAgainst(source)): undefined {
    return this.refuse(`The custom matcher ${quote(source)}${reason ? `, which ${reason},` : ""}`);
  }

  private junction(operator: "&&" | "||", leftSyntax: Syntax, rightSyntax: Syntax): Matcher | undefined {
    const left = this.read(leftSyntax);
    const right = this.read(rightSyntax);
    if (!left || !right) return undefined;
    if (operator === "||") return { kind: "or", left, right };
    const earlier = comparisonsOf(left);
    if (!comparisonsOf(right).every((second) => earlier.every((first) => canCombine(first, second))))
      return this.refuseTerm(rightSyntax, "adds a second condition on one field of the request");
    return { kind: "and", left, right };
  }

  private equality(leftSyntax: Syntax, rightSyntax: Syntax, wantsEqual: boolean): Term | undefined {
    const left = this.operand(leftSyntax);
    const right = this.operand(rightSyntax);
    if (left && right) return { kind: "line", left, right, wantsEqual };
    const part = this.part(leftSyntax) ?? this.part(rightSyntax);
    const operand = left ?? right;
    return wantsEqual && part && operand ? { kind: "equals", part, operand } : undefined;
  }

  private call(syntax: Syntax & { kind: "call" }): Term | undefined {
    const { name, args } = syntax;
    const width = isPatternFunction(name) ? 2 : this.definitions.roleWidths.get(name);
    if (width === undefined) {
      const isLookup = /^g\d*$/.test(name);
      return this.refuseTerm(syntax, isLookup ? "has no role definition" : `calls the function ${name}`);
    }
    if (args.length !== width) return this.refuseTerm(syntax, `should have ${width} arguments`);
    const [first, second, third, fourth] = args;
    const part = this.part(first);
    const operand = this.operand(second);
    if (!part || !operand || fourth) return this.refuseTerm(syntax);
    if (isPatternFunction(name)) return { kind: "pattern", name, part, operand };
    if (!third) return { kind: "lookup", through: name, part, operand };
    const within = this.part(third) === "dom" && part !== "dom" ? REQUEST_DOMAIN : this.operand(third);
    if (!within) return this.refuse(`A role that is looked up within ${third.source}`);
    return { kind: "lookup", through: name, part, operand, within };
  }

  private part(syntax: Syntax | undefined): Part | undefined {
    const field = fieldOf(syntax, "r");
    return field === undefined ? undefined : this.definitions.parts.get(field);
  }

  private operand(syntax: Syntax | undefined): Operand | undefined {
    if (syntax?.kind === "text") {
      const isAsWritten = !REWRITTEN_TEXT.test(syntax.source) && nfc(syntax.text) === syntax.text;
      return isAsWritten ? { text: syntax.text } : undefined;
    }
    if (syntax?.kind === "binary" && syntax.operator === "+") {
      const left = this.operand(syntax.left);
      const right = this.operand(syntax.right);
      return left && right && { joined: [left, right] };
    }
    const field = fieldOf(syntax, "p");
    const index = field === undefined ? -1 : this.definitions.policyFields.lastIndexOf(field);
    return index < 0 ? undefined : { index };
  }
}

/** Two conditions on one part must come down to one, as they do where either leaves a single value. */
function canCombine(first: Comparison, second: Comparison): boolean {
  if (first.part !== second.part) return true;
  if (first.kind !== "equals" && second.kind !== "equals") return false;
  const hasLookup = first.kind === "lookup" || second.kind === "lookup";
  return !hasLookup || JSON.stringify(first.operand) === JSON.stringify(second.operand);
}

function fieldOf(syntax: Syntax | undefined, owner: "r" | "p"): string | undefined {
  return syntax?.kind === "name" && syntax.source.startsWith(`${owner}.`) ? syntax.source.slice(2) : undefined;
}

function reasonAgainst(source: string): string {
  if (/\br\.\w+\.\w/.test(source)) return "reads an attribute of the request";
  return /^!|!=/.test(source) ? "is a negation" : "";
}
