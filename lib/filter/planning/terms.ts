import { isStorable } from "../../base/text/unicode";
import type { Call, Expression, Type, Value } from "../../rules/expression";
import { formatInstant } from "../../rules/instant";
import { printValue } from "../../rules/print";
import { isList, isMap } from "../../rules/types";
import { FilterError } from "../filter-error";
import { ID, type PlainValue, type Term } from "../plan";
import { isLiteral, isUnknown, itemsOf } from "./specialize";

/** An expression about the row alone, as JSON, part for part. */
export function termOf(expression: Expression): Term {
  const { type } = expression;
  switch (expression.kind) {
    case "literal":
      return isUnknown(expression) ? { kind: "unknown", type } : valueTerm(expression.value, type);
    case "attribute":
    case "has":
      return { kind: expression.kind, name: expression.name, type };
    case "builtin":
      return { kind: "attribute", name: ID, type };
    case "variable":
      return { kind: "variable", depth: expression.depth, type };
    case "and":
    case "or":
      return { kind: expression.kind, operands: expression.operands.map(termOf) };
    case "not":
      return { kind: "not", operand: termOf(expression.operand) };
    case "conditional": {
      const { test, then, otherwise } = expression;
      return { kind: "conditional", test: termOf(test), then: termOf(then), otherwise: termOf(otherwise), type };
    }
    case "loop": {
      const { macro, range, depth, body } = expression;
      return { kind: "loop", macro, range: termOf(range), depth, body: termOf(body), type };
    }
    case "call":
      return withoutMap(expression) ?? { kind: "call", name: expression.name, args: expression.args.map(termOf), type };
  }
}

/** A plan has no maps. A search of one is a search of its keys, and a look-up is a chain of conditionals. */
function withoutMap({ name, args }: Call): Term | undefined {
  const [map, key] = name === "in" ? args.toReversed() : args;
  if ((name !== "in" && name !== "[]") || !map || !key || !isLiteral(map) || !isMap(map.type)) return undefined;
  const { key: keyType, value: type } = map.type;
  if (name === "in") return test("in", termOf(key), valueTerm(itemsOf(map), { list: keyType }));
  return [...(map.value as ReadonlyMap<Value, Value>)].reduceRight<Term>(
    (otherwise, [entryKey, value]) => {
      const isThisKey = test("==", termOf(key), valueTerm(entryKey, keyType));
      return { kind: "conditional", test: isThisKey, then: valueTerm(value, type), otherwise, type };
    },
    { kind: "unknown", type },
  );
}

export const valueTerm = (value: Value, type: Type): Term => ({ kind: "value", value: plain(value, type), type });

function plain(value: Value, type: Type): PlainValue {
  if (isMap(type)) throw new FilterError("A filter can only look up a constant map, or search its keys.");
  if (isList(type)) return (value as Value[]).map((item) => plain(item, type.list));
  if (typeof value === "boolean") return value;
  if (typeof value === "string") {
    if (isStorable(value)) return value;
    throw new FilterError("It uses text with a NUL or half of a surrogate pair, which a database cannot take.");
  }
  if (type === "int") return typeof value === "bigint" ? String(value) : (value as number) + 0;
  if (type === "double" && typeof value === "number") {
    if (Object.is(value, -0)) return "-0";
    return Number.isFinite(value) ? value : String(value);
  }
  if (!Number.isInteger(value))
    throw new FilterError(`It uses a value that a plan cannot hold exactly: ${printValue(value, type)}.`);
  return type === "timestamp" ? formatInstant(value as number) : (value as number) + 0;
}

export const test = (name: string, ...args: Term[]): Term => ({ kind: "call", name, args, type: "bool" });
export const negated = (operand: Term): Term => ({ kind: "not", operand });

/** Flat, and settled where one operand settles it. */
export function joined(kind: "and" | "or", terms: Term[]): Term {
  const operands: Term[] = [];
  for (const term of terms) {
    if (term.kind === kind) for (const operand of term.operands) operands.push(operand);
    else if (isSettled(term)) return term;
    else operands.push(term);
  }
  return operands.length === 1 ? operands[0]! : { kind, operands };
}

export const isSettled = (term: Term) => (term.kind === "and" || term.kind === "or") && term.operands.length === 0;
