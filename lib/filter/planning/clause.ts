import type { Call, Expression, Value } from "../../rules/expression";
import { equalValues } from "../../rules/operators";
import { isMap } from "../../rules/types";
import { allOf, anyOf, FALSE, isLiteral, junction, literal, not, TRUE, type Specializer } from "./specialize";

/**
 * An expression that is true exactly where a rule is: TRUE, FALSE, or `and` and `or` over tests, each perhaps under a
 * `not`. No `not` stands higher, so an unknown test is as good as a false one, and NULL can do no harm.
 */
export type Clause = Expression;

export function clauseOf(rule: Expression, specializer: Specializer): Clause {
  function whenIs(truth: boolean, expression: Expression): Clause {
    specializer.countPart();
    switch (expression.kind) {
      case "literal":
        return expression.value === truth ? TRUE : FALSE;
      case "not":
        return whenIs(!truth, expression.operand);
      case "and":
      case "or": {
        const kind = (expression.kind === "and") === truth ? "and" : "or";
        return junction(kind, expression.operands, (operand) => whenIs(truth, operand));
      }
    }
    const cases = casesOf(expression);
    if (!cases) return truth ? expression : not(expression);
    return anyOf(
      cases.map(({ test, result }) => allOf([whenIs(true, test), whenIs(truth, specializer.specialize(result))])),
    );
  }
  return whenIs(true, specializer.specialize(rule));
}

/** Where none of the tests is true, the whole is unknown. */
type Cases = { test: Expression; result: Expression }[];

/** Splits what chooses between values into its choices, which are simpler than the whole. */
function casesOf(expression: Expression): Cases | undefined {
  if (expression.kind === "conditional") return eitherWay(expression.test, expression.then, expression.otherwise);
  if (expression.kind !== "call") return undefined;
  const own = casesOfEquivalence(expression) ?? casesOfLookup(expression);
  if (own) return own;
  for (const [index, arg] of expression.args.entries()) {
    const cases = casesOf(arg);
    const withArg = (result: Expression) => ({ ...expression, args: expression.args.with(index, result) });
    if (cases) return cases.map(({ test, result }) => ({ test, result: withArg(result) }));
  }
  return undefined;
}

const eitherWay = (test: Expression, then: Expression, otherwise: Expression): Cases => [
  { test, result: then },
  { test: not(test), result: otherwise },
];

/** `==` and `!=` between booleans. */
function casesOfEquivalence({ name, args: [left, right] }: Call): Cases | undefined {
  if (left?.type !== "bool" || !right) return undefined;
  if (name === "==") return eitherWay(left, right, not(right));
  return name === "!=" ? eitherWay(left, not(right), right) : undefined;
}

/** A known map, looked up by something of the row. */
function casesOfLookup({ name, args: [map, key] }: Call): Cases | undefined {
  if (name !== "[]" || !map || !key || !isLiteral(map) || !isMap(map.type)) return undefined;
  const { type } = map;
  return [...(map.value as ReadonlyMap<Value, Value>)].map(([entryKey, value]) => {
    const args = [key, literal(entryKey, type.key)];
    const test: Expression = { kind: "call", name: "==", form: "operator", args, run: equalValues, type: "bool" };
    return { test, result: literal(value, type.value) };
  });
}
