import { compileExpression } from "./compile";
import { childrenOf, constantOf, partsOf, type Expression, type Facts } from "./expression";
import { asWritten, printExpression, printValue } from "./print";
import { ruleInWords } from "./words";

export type Truth = "true" | "false" | "unknown";

export interface RuleNode {
  kind: "and" | "or" | "not" | "conditional" | "test";
  text: string;
  words: string;
  result: Truth;
  children: RuleNode[];
  /** For a test: what it read, and what it computed from that. Null is missing or unknown. */
  values: { text: string; value: string | null }[];
}

const LONGEST_VALUE = 300;

/** The rule as a tree, each node evaluated by the same compiler that decides. */
export function explainRule(expression: Expression, facts: Facts): RuleNode {
  const value = compileExpression(expression)(facts);
  const { kind } = expression;
  const isBranch = kind === "and" || kind === "or" || kind === "not" || kind === "conditional";
  return {
    kind: isBranch ? kind : "test",
    text: printExpression(expression),
    words: ruleInWords(expression),
    result: value === undefined ? "unknown" : value ? "true" : "false",
    children: isBranch ? childrenOf(expression).map((child) => explainRule(child, facts)) : [],
    values: isBranch ? [] : valuesRead(expression, facts),
  };
}

function valuesRead(test: Expression, facts: Facts): RuleNode["values"] {
  const read = partsOf(test).filter((part) => part.kind === "attribute" || part.kind === "builtin");
  const computed = test.kind === "call" ? test.args.map(asWritten).filter((arg) => constantOf(arg) === undefined) : [];
  const values = new Map<string, string | null>();
  for (const part of [...read, ...computed]) {
    const value = compileExpression(part)(facts);
    const shown = value === undefined ? null : printValue(value, part.type);
    values.set(
      printExpression(part),
      shown && shown.length > LONGEST_VALUE ? `${shown.slice(0, LONGEST_VALUE)}…` : shown,
    );
  }
  return [...values].map(([text, value]) => ({ text, value }));
}
