import type { Expression } from "../../rules/expression";
import { isLiteral, type Literal } from "./specialize";

const OPERATORS = {
  "==": { mirrored: "==", opposite: "!=", signs: [0] },
  "!=": { mirrored: "!=", opposite: "==", signs: [-1, 1] },
  "<": { mirrored: ">", opposite: ">=", signs: [-1] },
  "<=": { mirrored: ">=", opposite: ">", signs: [-1, 0] },
  ">": { mirrored: "<", opposite: "<=", signs: [1] },
  ">=": { mirrored: "<=", opposite: "<", signs: [0, 1] },
} as const;

export type Operator = keyof typeof OPERATORS;

export interface Comparison {
  subject: Expression;
  operator: Operator;
  constant: Literal;
}

/** A comparison with a constant, turned so that the constant is on the right. */
export function comparisonOf(expression: Expression): Comparison | undefined {
  if (expression.kind !== "call" || !Object.hasOwn(OPERATORS, expression.name)) return undefined;
  const operator = expression.name as Operator;
  const [left, right] = expression.args as [Expression, Expression];
  if (isLiteral(right)) return { subject: left, operator, constant: right };
  return isLiteral(left) ? { subject: right, operator: OPERATORS[operator].mirrored, constant: left } : undefined;
}

/** True where this one is false, unless a side is NaN. */
export const oppositeOf = (operator: Operator): Operator => OPERATORS[operator].opposite;

/** The sign is that of the left side less the right. */
export const holdsForSign = (operator: Operator, sign: number) =>
  (OPERATORS[operator].signs as readonly number[]).includes(sign + 0);
