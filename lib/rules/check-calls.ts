import { didYouMean } from "../base/text/nearest-name";
import { joinWords, messageOf, quote } from "../base/text/phrases";
import {
  COMPARISONS,
  constantOf,
  MACROS,
  type Call,
  type Expression,
  type Reading,
  type Run,
  type Type,
  type Value,
} from "./expression";
import { accepts, FUNCTIONS, parameterName, USAGES, type Signature } from "./functions";
import { canonicalIp } from "./ip";
import { binaryOverload, type BinarySymbol, type Overload } from "./operators";
import { commonType, isList, itemType, typeName } from "./types";
import { adviceForList } from "./unsupported";

// Each function here returns the typed expression, or a message that says what is wrong.

/** A message about one argument of a call. A method's receiver is the first. */
export interface ArgumentFault {
  argument: number;
  message: string;
}

export function call(
  name: string,
  form: Call["form"],
  args: Expression[],
  { type, run, paying, grows }: Overload & Pick<Signature, "paying" | "grows">,
  reading?: Reading,
): Expression {
  const constants = args.map(constantOf);
  const constant = grows || constants.includes(undefined) ? undefined : run(...(constants as never[]));
  return { kind: "call", name, form, args, type, run, constant, reading, paying };
}

/** Where only one signature can be meant, this names the first argument that does not fit it. */
function explainMismatch(name: string, signatures: Signature[], args: Expression[]): ArgumentFault | string {
  const [receiver] = args;
  const usage = USAGES.has(name) ? `Write it as ${USAGES.get(name)}.` : undefined;
  const advice = (receiver && isList(receiver.type) ? adviceForList(name) : undefined) ?? usage;
  const advised = (message: string) => (advice ? `${message} ${advice}` : message);
  const [meant, rival] = signatures.filter(({ parameters }) => parameters.length === args.length);
  if (!meant && usage) return `${name} has the wrong number of arguments. ${usage}`;
  for (const [argument, { type }] of args.entries()) {
    const parameter = rival ? undefined : meant?.parameters[argument];
    if (parameter && !accepts(parameter, type))
      return { argument, message: advised(`${name} needs ${parameterName(parameter)} here, not ${typeName(type)}.`) };
  }
  const given = joinWords(args.map(({ type }) => typeName(type))) || "an empty argument list";
  return advised(`${name} does not take ${given}.`);
}

/** The items of the two lists are compared as `==` compares them. */
function checkSetFunction(name: string, signature: Signature, args: Expression[]): Expression | ArgumentFault | string {
  const [one, other] = args.map(({ type }) => type) as [Type, Type];
  const common = commonType(one, other);
  if (!common) return { argument: 1, message: `${name} cannot compare ${typeName(one)} with ${typeName(other)}.` };
  const lists = holdsAddresses(common) ? asAddresses(args) : args;
  return typeof lists === "string" ? lists : call(name, "function", lists, signature);
}

export function checkFunction(
  name: string,
  form: "function" | "method",
  args: Expression[],
): Expression | ArgumentFault | string {
  const signatures = FUNCTIONS.get(name);
  if (!signatures)
    return `There is no function ${quote(name)}.${didYouMean(name, [...FUNCTIONS.keys(), "has", ...MACROS])}`;
  const signature = signatures.find(
    ({ parameters }) =>
      parameters.length === args.length && args.every((arg, at) => accepts(parameters[at]!, arg.type)),
  );
  if (!signature) return explainMismatch(name, signatures, args);
  if (signature.form && signature.form !== form) {
    return `Write it as ${signature.form === "method" ? `value.${name}(…)` : `${name}(value, …)`}.`;
  }
  if (COMPARISONS.includes(name)) return checkSetFunction(name, signature, args);
  const { type, run, readLast } = signature;
  if (!readLast) return call(name, form, args, signature);
  const withLast = (values: Value[], last: unknown) => run(...([...values.slice(0, -1), last] as never[]));
  const constant = constantOf(args.at(-1)!);
  if (constant === undefined) {
    const readEachTime = (...values: Value[]) => {
      try {
        return withLast(values, readLast(values.at(-1) as string));
      } catch {
        return undefined;
      }
    };
    return call(name, form, args, { type, run: readEachTime }, { read: readLast, run });
  }
  try {
    const last = readLast(constant as string) as never;
    const withConstant: Run = args.length === 1 ? () => run(last) : (first) => run(first, last);
    return call(name, form, args, { type, run: withConstant }, { read: readLast, constant: last, run });
  } catch (error) {
    return messageOf(error);
  }
}

export function checkBinary(symbol: BinarySymbol, left: Expression, right: Expression): Expression | string {
  const overload = binaryOverload(symbol, left.type, right.type);
  if (!overload) {
    const one = typeName(left.type);
    const other = typeName(right.type);
    if (symbol === "in") return `Cannot look for ${one} in ${other}.`;
    if (symbol === "[]") return `Cannot index ${one} with ${other}.`;
    return `"${symbol}" does not work on ${one} and ${other}.`;
  }
  const comparesAddresses =
    (symbol === "==" || symbol === "!=" || symbol === "in" || symbol === "[]" || isList(overload.type)) &&
    (holdsAddresses(left.type) || holdsAddresses(right.type));
  const args = comparesAddresses ? asAddresses([left, right]) : [left, right];
  return typeof args === "string" ? args : call(symbol, "operator", args, overload);
}

/** Brings the items of a list, or the two results of a conditional, to one type. */
export function unify(items: Expression[]): { type: Type; items: Expression[] } | string {
  let type: Type = "any";
  for (const item of items) {
    const common: Type | undefined = commonType(type, item.type);
    if (!common) return `These must be of one type, but here are ${typeName(type)} and ${typeName(item.type)}.`;
    type = common;
  }
  const unified = holdsAddresses(type) ? asAddresses(items) : items;
  return typeof unified === "string" ? unified : { type, items: unified };
}

export function checkList(elements: Expression[]): Expression | string {
  const unified = unify(elements);
  if (typeof unified === "string") return unified;
  return call("list", "operator", unified.items, { type: { list: unified.type }, run: (...items: Value[]) => items });
}

export function checkMap(keyExpressions: Expression[], valueExpressions: Expression[]): Expression | string {
  const keys = unify(keyExpressions);
  const values = unify(valueExpressions);
  if (typeof keys === "string") return keys;
  if (typeof values === "string") return values;
  if (!["any", "string", "ip", "int", "bool"].includes(keys.type as string)) {
    return `A map's key cannot be ${typeName(keys.type)}.`;
  }
  const size = keys.items.length;
  const run = (...flat: Value[]) => {
    const map = new Map(flat.slice(0, size).map((key, at) => [key, flat[size + at]!]));
    return map.size === size ? map : undefined;
  };
  return call("map", "operator", [...keys.items, ...values.items], {
    type: { key: keys.type, value: values.type },
    run,
  });
}

const leafType = (type: Type): Type => (typeof type === "object" ? leafType(itemType(type)!) : type);
const holdsAddresses = (type: Type) => leafType(type) === "ip";

function textsIn(value: Value): string[] {
  if (typeof value !== "object") return [String(value)];
  return [...(value instanceof Map ? value.keys() : (value as Value[]))].flatMap(textsIn);
}

function canonicalAddresses(value: Value): Value {
  if (typeof value === "string") return canonicalIp(value) ?? value;
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [canonicalAddresses(key), item]));
  return (value as Value[]).map(canonicalAddresses);
}

/** Text that meets an address is read as one, so that two spellings of an address are equal. */
function asAddresses(expressions: Expression[]): Expression[] | string {
  const texts = expressions.filter((expression) => leafType(expression.type) === "string");
  const invalid = texts.flatMap((text) => textsIn(constantOf(text) ?? [])).find((text) => !canonicalIp(text));
  if (invalid !== undefined) {
    return `${quote(invalid)} is not an IP address.${invalid.includes("/") ? " For a range, use inCidr." : ""}`;
  }
  const run: Run = canonicalAddresses;
  return expressions.map((expression) =>
    texts.includes(expression) ? call("ip", "implicit", [expression], { type: expression.type, run }) : expression,
  );
}
