import { formatNumber } from "../../base/text/phrases";
import { compileExpression } from "../../rules/compile";
import type { Call, Expression, Facts, Type, Value } from "../../rules/expression";
import { Meter } from "../../rules/meter";
import { itemType } from "../../rules/types";
import { FilterError } from "../filter-error";
import { readsAny, type Read } from "./reads";

export type Literal = Expression & { kind: "literal" };

/** A literal without a value is unknown. */
export const literal = (value: Value | undefined, type: Type): Literal => ({ kind: "literal", value: value!, type });
export const TRUE = literal(true, "bool");
export const FALSE = literal(false, "bool");

export const isLiteral = (part: Expression): part is Literal => part.kind === "literal";
export const isUnknown = (part: Expression) => isLiteral(part) && part.value === undefined;

/** What a loop or `in` ranges over: a list's items, or a map's keys. */
export const itemsOf = ({ value }: Literal): readonly Value[] =>
  value instanceof Map ? [...value.keys()] : (value as Value[]);

/** Loops over a caller's list are written out, so a rule can grow. */
const MOST_PARTS = 50_000;

type Variables = ReadonlyMap<number, Literal>;
const NO_VARIABLES: Variables = new Map();

/**
 * Works out the parts of a rule that read only what is known, and leaves an expression that means the same whatever
 * the rest is. Its budgets are those of one rule.
 */
export class Specializer {
  private readonly meter = new Meter();
  private parts = 0;

  constructor(
    private readonly facts: Facts,
    private readonly isKnown: (read: Read) => boolean,
  ) {}

  specialize(expression: Expression, variables = NO_VARIABLES): Expression {
    this.countPart();
    if (isLiteral(expression)) return expression;
    if (this.isClosed(expression)) return this.evaluate(expression);
    const rebuilt = this.rebuild(expression, variables);
    return !isLiteral(rebuilt) && this.isClosed(rebuilt) ? this.evaluate(rebuilt) : rebuilt;
  }

  countPart(): void {
    if (++this.parts > MOST_PARTS)
      throw new FilterError(`With this request's values, it has more than ${formatNumber(MOST_PARTS)} parts.`);
  }

  private isClosed(expression: Expression): boolean {
    return !readsAny(expression, (read) => read.kind === "variable" || !this.isKnown(read));
  }

  private evaluate(expression: Expression): Literal {
    const value = compileExpression(expression, this.meter)(this.facts);
    // An evaluation would give up on the whole rule, but only for the rows that come this far.
    if (this.meter.isSpent) throw new FilterError("With this request's values, it does more work than a rule may.");
    return literal(value, expression.type);
  }

  private rebuild(expression: Expression, variables: Variables): Expression {
    const part = (child: Expression) => this.specialize(child, variables);
    switch (expression.kind) {
      case "variable":
        return variables.get(expression.depth) ?? expression;
      case "not":
        return { ...expression, operand: part(expression.operand) };
      case "and":
      case "or":
        return junction(expression.kind, expression.operands, part);
      case "conditional": {
        const test = part(expression.test);
        if (isUnknown(test)) return literal(undefined, expression.type);
        if (isLiteral(test)) return part(test.value ? expression.then : expression.otherwise);
        return { ...expression, test, then: part(expression.then), otherwise: part(expression.otherwise) };
      }
      case "call": {
        // As a call, has() asks about something that every request has, such as the object's id.
        if (expression.name === "has") return TRUE;
        const call = { ...expression, args: expression.args.map(part) };
        return call.args.some(isUnknown) || this.cannotRead(call) ? literal(undefined, call.type) : call;
      }
      case "loop":
        return this.loop(expression, variables);
      default:
        return expression;
    }
  }

  /** Whether a pattern, a range or a zone that came with the request is invalid. Then the call is unknown for all. */
  private cannotRead(call: Expression & Call): boolean {
    const [first, last] = call.args;
    if (!call.reading || call.reading.constant !== undefined || !first || !last || !isLiteral(last)) return false;
    const anyFirst = literal(first.type === "timestamp" ? 0 : "0.0.0.0", first.type);
    return isUnknown(this.evaluate({ ...call, args: [anyFirst, last] }));
  }

  private loop(loop: Expression & { kind: "loop" }, variables: Variables): Expression {
    const range = this.specialize(loop.range, variables);
    if (isUnknown(range)) return literal(undefined, loop.type);
    const body = this.specialize(loop.body, variables);
    const rebuilt = { ...loop, range, body };
    const isJunction = loop.macro === "all" || loop.macro === "exists";
    if (!isJunction || !isLiteral(range) || this.isClosed(rebuilt)) return rebuilt;
    const round = (item: Value) => this.specialize(body, new Map([[loop.depth, literal(item, itemType(range.type)!)]]));
    return junction(loop.macro === "all" ? "and" : "or", itemsOf(range), round);
  }
}

/** Stops at an operand that settles the matter, and leaves out those that add nothing. */
export function junction<Item>(
  kind: "and" | "or",
  items: Iterable<Item>,
  operandOf: (item: Item) => Expression,
): Expression {
  const decisive = kind === "or";
  const operands: Expression[] = [];
  for (const item of items) {
    const operand = operandOf(item);
    if (isLiteral(operand) && operand.value === decisive) return decisive ? TRUE : FALSE;
    if (operand.kind === kind) operands.push(...operand.operands);
    else if (!isLiteral(operand) || isUnknown(operand)) operands.push(operand);
  }
  if (operands.length > 1) return { kind, operands, type: "bool" };
  return operands[0] ?? (decisive ? FALSE : TRUE);
}

export const allOf = (operands: Expression[]) => junction("and", operands, (operand) => operand);
export const anyOf = (operands: Expression[]) => junction("or", operands, (operand) => operand);
export const not = (operand: Expression): Expression => ({ kind: "not", operand, type: "bool" });

/** For a subject that is text, a boolean or a safe number. */
export function isOneOf(subject: Expression, values: readonly Value[]): Expression {
  const args = [subject, literal(values, { list: subject.type })];
  return {
    kind: "call",
    name: "in",
    form: "operator",
    args,
    run: (value: Value) => values.includes(value),
    type: "bool",
  };
}
