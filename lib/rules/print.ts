import type { Call, Expression, Type, Value } from "./expression";
import { formatInstant } from "./instant";
import { isList, isMap } from "./types";

const PRECEDENCE: Record<string, number> = {
  conditional: 1,
  or: 2,
  and: 3,
  ...Object.fromEntries(["==", "!=", "<", "<=", ">", ">=", "in"].map((symbol) => [symbol, 4])),
  "+": 5,
  "-": 5,
  "*": 6,
  "/": 6,
  "%": 6,
};
const UNARY = 7;
const PRIMARY = 8;

/** The expression as its author wrote it, without the conversions that the checker added. */
export function asWritten(expression: Expression): Expression {
  return expression.kind === "call" && expression.form === "implicit" ? expression.args[0]! : expression;
}

function precedenceOf(expression: Expression): number {
  if (expression.kind === "not") return UNARY;
  if (expression.kind !== "call") return PRECEDENCE[expression.kind] ?? PRIMARY;
  if (expression.form !== "operator") return PRIMARY;
  return expression.name === "-" && expression.args.length === 1 ? UNARY : (PRECEDENCE[expression.name] ?? PRIMARY);
}

/** CEL text for an expression. */
export function printExpression(checked: Expression, leastPrecedence = 0): string {
  const expression = asWritten(checked);
  const precedence = precedenceOf(expression);
  const text = printBare(expression, precedence);
  return precedence < leastPrecedence ? `(${text})` : text;
}

function printBare(expression: Expression, precedence: number): string {
  const tighter = (child: Expression) => printExpression(child, precedence + 1);
  switch (expression.kind) {
    case "literal":
      return expression.type === "double" && /^-?\d+$/.test(String(expression.value))
        ? `${expression.value}.0`
        : printValue(expression.value, expression.type);
    case "attribute":
      return `${expression.scope}.${expression.name}`;
    case "has":
      return `has(${expression.scope}.${expression.name})`;
    case "builtin":
    case "variable":
      return expression.name;
    case "and":
    case "or":
      return expression.operands.map(tighter).join(expression.kind === "and" ? " && " : " || ");
    case "not":
      return `!${tighter(expression.operand)}`;
    case "conditional":
      return `${tighter(expression.test)} ? ${tighter(expression.then)} : ${printExpression(expression.otherwise)}`;
    case "loop":
      return `${printExpression(expression.range, PRIMARY)}.${expression.macro}(${expression.variable}, ${printExpression(expression.body)})`;
    case "call":
      return printCall(expression, precedence);
  }
}

function printCall({ name, form, args }: Call, precedence: number): string {
  const [first, ...rest] = args as [Expression, ...Expression[]];
  const list = (items: Expression[]) => items.map((item) => printExpression(item)).join(", ");
  if (form === "function") return `${name}(${list(args)})`;
  if (form === "method") return `${printExpression(first, PRIMARY)}.${name}(${list(rest)})`;
  if (name === "list") return `[${list(args)}]`;
  if (name === "[]") return `${printExpression(first, PRIMARY)}[${list(rest)}]`;
  if (name === "map") {
    const size = args.length / 2;
    const entries = args
      .slice(0, size)
      .map((key, at) => `${printExpression(key)}: ${printExpression(args[size + at]!)}`);
    return `{${entries.join(", ")}}`;
  }
  if (rest.length === 0) return `-${printExpression(first, PRIMARY)}`;
  const leftPrecedence = precedence === PRECEDENCE["=="] ? precedence + 1 : precedence;
  return `${printExpression(first, leftPrecedence)} ${name} ${printExpression(rest[0]!, precedence + 1)}`;
}

export function printValue(value: Value, type: Type): string {
  if (isList(type)) return `[${(value as Value[]).map((item) => printValue(item, type.list)).join(", ")}]`;
  if (isMap(type)) {
    const entries = [...(value as Map<Value, Value>)];
    return `{${entries.map(([key, item]) => `${printValue(key, type.key)}: ${printValue(item, type.value)}`).join(", ")}}`;
  }
  if (type === "timestamp") return formatInstant(value as number);
  if (type === "duration") return `${(value as number) / 1000}s`;
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}
