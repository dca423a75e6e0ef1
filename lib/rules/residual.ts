import { compileExpression } from "./compile";
import { partsOf, type Expression, type Facts, type Value } from "./expression";

/** What is left of a rule once some of what it reads is known. */
export interface Residual {
  /** Absent when nothing is left: then the rule is settled. */
  rest?: Expression;
  canBeTrue: boolean;
  canBeFalse: boolean;
}

/** Tells whether an attribute, has() or built-in name has its final value in the facts. */
export type IsFixed = (part: Expression & { kind: "attribute" | "has" | "builtin" }) => boolean;

const settled = (value: Value | undefined): Residual => ({ canBeTrue: value === true, canBeFalse: value === false });

/** The arguments of each call that must have an item for it to be true. */
const SEARCHED_ARGUMENTS = new Map([
  ["in", [1]],
  ["sets.intersects", [0, 1]],
]);

const isEmptyList = (value: Value | undefined) => Array.isArray(value) && value.length === 0;

/** Prepares once, for use on many users or objects. Where it cannot tell, a rule can be true. */
export function compileResidual(expression: Expression, isFixed: IsFixed): (facts: Facts) => Residual {
  const isClosed = (candidate: Expression) =>
    partsOf(candidate).every(
      (part) => (part.kind !== "attribute" && part.kind !== "has" && part.kind !== "builtin") || isFixed(part),
    );
  if (isClosed(expression)) {
    const evaluate = compileExpression(expression);
    return (facts) => settled(evaluate(facts));
  }
  if (expression.kind === "not") {
    const operand = compileResidual(expression.operand, isFixed);
    return (facts) => {
      const { rest, canBeTrue, canBeFalse } = operand(facts);
      return { rest: rest && { ...expression, operand: rest }, canBeTrue: canBeFalse, canBeFalse: canBeTrue };
    };
  }
  if (expression.kind === "and" || expression.kind === "or") {
    const operands = expression.operands.map((operand) => compileResidual(operand, isFixed));
    const [decisive, neutral] =
      expression.kind === "and" ? (["canBeFalse", "canBeTrue"] as const) : (["canBeTrue", "canBeFalse"] as const);
    return (facts) => {
      const parts = operands.map((operand) => operand(facts));
      const deciding = parts.find((part) => !part.rest && part[decisive]);
      if (deciding) return deciding;
      const outcomes = {
        canBeTrue: false,
        canBeFalse: false,
        [decisive]: parts.some((part) => part[decisive]),
        [neutral]: parts.every((part) => part[neutral]),
      };
      if (parts.every((part) => !part.rest)) return outcomes;
      // An operand that is settled as unknown stays: it keeps the whole from being neutral.
      const open = parts.flatMap((part, index) => part.rest ?? (part[neutral] ? [] : expression.operands[index]!));
      return { ...outcomes, rest: open.length === 1 ? open[0] : { ...expression, operands: open } };
    };
  }
  // A call is unknown if any argument is, and an empty list holds nothing and overlaps nothing.
  const args =
    expression.kind === "call"
      ? expression.args.map((arg) => (isClosed(arg) ? compileExpression(arg) : undefined))
      : [];
  const searched = (expression.kind === "call" && SEARCHED_ARGUMENTS.get(expression.name)) || [];
  return (facts) => {
    if (args.some((arg) => arg && arg(facts) === undefined)) return settled(undefined);
    const searchesNothing = searched.some((index) => isEmptyList(args[index]?.(facts)));
    return { rest: expression, canBeTrue: !searchesNothing, canBeFalse: true };
  };
}
