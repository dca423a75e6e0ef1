import type { Expression, Type, Value } from "./expression";
import { isList } from "./types";

type ValueOf = (attribute: Expression & { kind: "attribute" | "has" }) => Value | undefined;

function literalOf(value: Value, type: Type): Expression {
  if (!isList(type) || !Array.isArray(value)) return { kind: "literal", type, value };
  const args = value.map((item) => literalOf(item, type.list));
  return { kind: "call", type, name: "list", form: "operator", args, run: () => value };
}

/** The one item of a list that stands where an attribute stood. */
function soleItemOf(original: Expression | undefined, substituted: Expression | undefined): Expression | undefined {
  const isFilledIn = original?.kind === "attribute" && substituted?.kind === "call";
  return isFilledIn && substituted.args.length === 1 ? substituted.args[0] : undefined;
}

/** The rule with known values in place of their attributes. It is for putting into words, and not for running. */
export function withValues(expression: Expression, valueOf: ValueOf): Expression {
  const filled = (part: Expression) => withValues(part, valueOf);
  switch (expression.kind) {
    case "attribute": {
      const value = valueOf(expression);
      return value === undefined ? expression : literalOf(value, expression.type);
    }
    case "and":
    case "or":
      return { ...expression, operands: expression.operands.map(filled) };
    case "not":
      return { ...expression, operand: filled(expression.operand) };
    case "conditional": {
      const { test, then, otherwise } = expression;
      return { ...expression, test: filled(test), then: filled(then), otherwise: filled(otherwise) };
    }
    case "loop":
      return { ...expression, range: filled(expression.range), body: filled(expression.body) };
    case "call": {
      const args = expression.args.map(filled);
      const soleItem = expression.name === "in" ? soleItemOf(expression.args[1], args[1]) : undefined;
      return soleItem ? { ...expression, name: "==", args: args.with(1, soleItem) } : { ...expression, args };
    }
    default:
      return expression;
  }
}
