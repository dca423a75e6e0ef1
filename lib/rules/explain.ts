import { compileExpression } from "./compile";
import { childrenOf, constantOf, partsOf, type Expression, type Facts, type Value } from "./expression";
import { Meter } from "./meter";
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

/** The parts are evaluated again at each level of the tree, so together they may spend what this many evaluations do. */
const BUDGETS_FOR_PARTS = 2;

/** The rule as a tree, each node evaluated by the same compiler that decides. The whole has its own budget, as there. */
export function explainRule(expression: Expression, facts: Facts): RuleNode {
  const meter = new Meter(BUDGETS_FOR_PARTS);
  const valueOf: ValueOf = (part) => compileExpression(part, part === expression ? undefined : meter)(facts);
  return explainPart(expression, valueOf);
}

type ValueOf = (part: Expression) => Value | undefined;

function explainPart(expression: Expression, valueOf: ValueOf): RuleNode {
  const value = valueOf(expression);
  const { kind } = expression;
  const isBranch = kind === "and" || kind === "or" || kind === "not" || kind === "conditional";
  return {
    kind: isBranch ? kind : "test",
    text: printExpression(expression),
    words: ruleInWords(expression),
    result: value === undefined ? "unknown" : value ? "true" : "false",
    children: isBranch ? childrenOf(expression).map((child) => explainPart(child, valueOf)) : [],
    values: isBranch ? [] : valuesRead(expression, valueOf),
  };
}

/** Enough of a value to fill what is shown of it. */
function beginningOf(whole: Value): Value {
  let room = LONGEST_VALUE + 1;
  function cut(value: Value): Value {
    room--;
    if (typeof value === "string") {
      const kept = value.slice(0, Math.max(0, room) + 2);
      room -= kept.length;
      return kept;
    }
    if (value instanceof Map)
      return new Map([...value].flatMap(([key, item]) => (room < 0 ? [] : [[cut(key), cut(item)]])));
    if (!Array.isArray(value)) return value;
    const items: Value[] = [];
    for (let index = 0; index < value.length && room >= 0; index++) items.push(cut(value[index]));
    return items;
  }
  return cut(whole);
}

function valuesRead(test: Expression, valueOf: ValueOf): RuleNode["values"] {
  const read = partsOf(test).filter((part) => part.kind === "attribute" || part.kind === "builtin");
  const computed = test.kind === "call" ? test.args.map(asWritten).filter((arg) => constantOf(arg) === undefined) : [];
  const values = new Map<string, string | null>();
  for (const part of [...read, ...computed]) {
    const value = valueOf(part);
    const shown = value === undefined ? null : printValue(beginningOf(value), part.type);
    values.set(
      printExpression(part),
      shown && shown.length > LONGEST_VALUE ? `${shown.slice(0, LONGEST_VALUE)}…` : shown,
    );
  }
  return [...values].map(([text, value]) => ({ text, value }));
}
