import type { AttributeType, AttributeValue, Scope } from "./attributes";
import { parseInstant } from "./instant";

/**
 * A value inside a rule. Timestamps and durations are milliseconds, and an integer is a bigint
 * only beyond 2^53. Unknown, from a missing attribute or a failed evaluation, is undefined.
 */
export type Value = string | number | bigint | boolean | readonly Value[] | ReadonlyMap<Value, Value>;

export type ScalarType = "bool" | "int" | "double" | "string" | "ip" | "timestamp" | "duration";

/** "any" is the item type of an empty list, and the type of a part that already has an error. */
export type Type = ScalarType | "any" | { list: Type } | { key: Type; value: Type };

export type Builtin = "user.id" | "object.id" | "object.type" | "action.name" | "now";
export const MACROS = ["all", "exists", "exists_one", "filter", "map"] as const;
export type Macro = (typeof MACROS)[number];

/** The calls that only test whole values, or the items of lists, for equality. */
export const COMPARISONS: readonly string[] = ["==", "!=", "in", "sets.intersects", "sets.contains"];

export interface AttributeReference {
  scope: Scope;
  name: string;
  slot: number;
}

export type Run = (...values: never[]) => Value | undefined;

/** The part of an evaluation's meter that functions pay. Both throw once the budget is spent. */
export interface WorkMeter {
  spendWork(amount: number): void;
  spendWorkOn(value: Value, perItem: number, perCharacter: number): void;
}

/** A function whose cost shows only as it works, and so pays as it goes. */
export type PayingRun = (meter: WorkMeter, ...values: never[]) => Value | undefined;

/** Where a literal or an attribute's name stands in the rule's text, so that a rename can follow it. */
export type Written = { start: number; end: number };

export type Expression = { type: Type; written?: Written } & (
  | { kind: "literal"; value: Value }
  | ({ kind: "attribute" | "has" } & AttributeReference)
  | { kind: "builtin"; name: Builtin }
  | { kind: "variable"; name: string; depth: number }
  | { kind: "and" | "or"; operands: Expression[] }
  | { kind: "not"; operand: Expression }
  | { kind: "conditional"; test: Expression; then: Expression; otherwise: Expression }
  | { kind: "loop"; macro: Macro; range: Expression; variable: string; depth: number; body: Expression }
  | Call
);

export interface Call {
  kind: "call";
  /** An operator's symbol, a function's name, or "[]", "list" or "map". */
  name: string;
  /** An implicit call was not written by the author: it canonicalizes an address. */
  form: "operator" | "function" | "method" | "implicit";
  args: Expression[];
  run: Run;
  /** The result, where every argument is constant. */
  constant?: Value;
  /** The two halves of `run`, where the last argument is a pattern, a range, a zone or a time that must be read. */
  reading?: Reading;
  /** The same as `run`, but out of the rule's budget. */
  paying?: PayingRun;
}

export interface Reading {
  /** Throws where the text is invalid. */
  read(text: string): unknown;
  /** What it gave, where the argument is constant. */
  constant?: unknown;
  /** Takes what was read as its last argument. */
  run: Run;
}

export type Values = readonly (Value | undefined)[];

/** Everything that a rule may read. Attribute values stand in their vocabulary slots. */
export interface Facts extends Record<Scope, Values> {
  userId: string;
  objectType: string;
  objectId: string;
  actionName: string;
  now: number;
}

export function ruleValue(type: AttributeType, value: AttributeValue): Value {
  return type === "timestamp" ? parseInstant(value as string)! : value;
}

export function constantOf(expression: Expression): Value | undefined {
  if (expression.kind === "literal") return expression.value;
  return expression.kind === "call" ? expression.constant : undefined;
}

export function childrenOf(expression: Expression): Expression[] {
  switch (expression.kind) {
    case "and":
    case "or":
      return expression.operands;
    case "not":
      return [expression.operand];
    case "conditional":
      return [expression.test, expression.then, expression.otherwise];
    case "loop":
      return [expression.range, expression.body];
    case "call":
      return expression.args;
    default:
      return [];
  }
}

/** The expression and all its parts, outermost first. */
export function partsOf(expression: Expression): Expression[] {
  return [expression, ...childrenOf(expression).flatMap(partsOf)];
}

/** What a rule reads, as "user.grade", "object.id" or "now". */
export function namesRead(expression: Expression): string[] {
  const names = partsOf(expression).flatMap((part) => {
    if (part.kind === "attribute" || part.kind === "has") return `${part.scope}.${part.name}`;
    return part.kind === "builtin" ? part.name : [];
  });
  return [...new Set(names)];
}
