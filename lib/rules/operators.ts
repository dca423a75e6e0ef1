import { compareText } from "../base/text/unicode";
import type { Run, Type, Value } from "./expression";
import { isDuration, isInstant } from "./instant";
import { INTEGER_ARITHMETIC, type Integer } from "./integers";
import { commonType, isList, isMap, isNumeric, isText, itemType } from "./types";

export interface Overload {
  type: Type;
  run: Run;
}

type ValueMap = ReadonlyMap<Value, Value>;

export function equalValues(left: Value, right: Value): boolean {
  if (typeof left !== "object" || typeof right !== "object") {
    // Loose equality is what compares a bigint with a number by value.
    return left == right;
  }
  if (Array.isArray(left) && Array.isArray(right)) {
    return left.length === right.length && left.every((item, at) => equalValues(item, right[at]));
  }
  const one = left as ValueMap;
  const other = right as ValueMap;
  return (
    one.size === other.size && [...one].every(([key, value]) => other.has(key) && equalValues(value, other.get(key)!))
  );
}

const ORDERINGS = {
  "<": (a: number, b: number) => a < b,
  "<=": (a: number, b: number) => a <= b,
  ">": (a: number, b: number) => a > b,
  ">=": (a: number, b: number) => a >= b,
};

const DOUBLE_ARITHMETIC = {
  "+": (a: Integer, b: Integer) => Number(a) + Number(b),
  "-": (a: Integer, b: Integer) => Number(a) - Number(b),
  "*": (a: Integer, b: Integer) => Number(a) * Number(b),
  "/": (a: Integer, b: Integer) => Number(a) / Number(b),
};

const TIME_ARITHMETIC: Record<string, "timestamp" | "duration"> = {
  "timestamp + duration": "timestamp",
  "duration + timestamp": "timestamp",
  "duration + duration": "duration",
  "timestamp - duration": "timestamp",
  "timestamp - timestamp": "duration",
  "duration - duration": "duration",
};

const predicate = (run: Run): Overload => ({ type: "bool", run });

function equality(symbol: "==" | "!=", left: Type, right: Type): Overload | undefined {
  const common = commonType(left, right);
  if (!common) return undefined;
  if (isText(common) || common === "bool") {
    return predicate(symbol === "==" ? (a: Value, b: Value) => a === b : (a: Value, b: Value) => a !== b);
  }
  return predicate(symbol === "==" ? equalValues : (a: Value, b: Value) => !equalValues(a, b));
}

function ordering(symbol: keyof typeof ORDERINGS, left: Type, right: Type): Overload | undefined {
  const common = commonType(left, right);
  const holds = ORDERINGS[symbol];
  if (common === "string") return predicate((a: string, b: string) => holds(compareText(a, b), 0));
  // Addresses would be ordered as text, which is never what their author means.
  return typeof common === "string" && common !== "ip" ? predicate(holds) : undefined;
}

function membership(item: Type, collection: Type): Overload | undefined {
  const held = itemType(collection);
  if (!held || !commonType(item, held)) return undefined;
  if (isMap(collection)) return predicate((key: Value, map: ValueMap) => map.has(key));
  if (isText(item)) return predicate((text: string, list: string[]) => list.includes(text));
  return predicate((value: Value, list: Value[]) => list.some((other) => equalValues(value, other)));
}

function arithmetic(symbol: keyof typeof INTEGER_ARITHMETIC, left: Type, right: Type): Overload | undefined {
  if (left === "int" && right === "int") return { type: "int", run: INTEGER_ARITHMETIC[symbol] };
  if (symbol === "%") return undefined;
  if (isNumeric(left) && isNumeric(right)) return { type: "double", run: DOUBLE_ARITHMETIC[symbol] };
  if (symbol === "+" && isText(left) && isText(right)) {
    return { type: "string", run: (a: string, b: string) => a + b };
  }
  if (symbol === "+" && isList(left) && isList(right)) {
    const type = commonType(left, right);
    return type && { type, run: (a: Value[], b: Value[]) => [...a, ...b] };
  }
  const type = TIME_ARITHMETIC[`${left} ${symbol} ${right}`];
  if (!type) return undefined;
  const inRange = type === "timestamp" ? isInstant : isDuration;
  const run = (a: number, b: number) => {
    const result = DOUBLE_ARITHMETIC[symbol](a, b);
    return inRange(result) ? result : undefined;
  };
  return { type, run };
}

function indexing(collection: Type, index: Type): Overload | undefined {
  if (isList(collection) && index === "int") {
    return { type: collection.list, run: (list: Value[], at: number) => list[at] };
  }
  if (isMap(collection) && commonType(collection.key, index)) {
    return { type: collection.value, run: (map: ValueMap, key: Value) => map.get(key) };
  }
  return undefined;
}

export type BinarySymbol = "==" | "!=" | "in" | "[]" | keyof typeof ORDERINGS | keyof typeof INTEGER_ARITHMETIC;

export function binaryOverload(symbol: BinarySymbol, left: Type, right: Type): Overload | undefined {
  switch (symbol) {
    case "==":
    case "!=":
      return equality(symbol, left, right);
    case "<":
    case "<=":
    case ">":
    case ">=":
      return ordering(symbol, left, right);
    case "in":
      return membership(left, right);
    case "[]":
      return indexing(left, right);
    default:
      return arithmetic(symbol, left, right);
  }
}

export function negationOverload(type: Type): Overload | undefined {
  if (type === "int") return { type, run: (value: Integer) => INTEGER_ARITHMETIC["-"](0, value) };
  return type === "double" || type === "duration" ? { type, run: (value: number) => -value } : undefined;
}
