import type { Call, Expression, Type } from "../../rules/expression";
import { EARLIEST, LATEST } from "../../rules/instant";
import type { Integer } from "../../rules/integers";
import { isLiteral } from "./specialize";

// Solves a comparison such as `now - object.created < duration("48h")` for the one thing in it that is not known.
// Arithmetic with constants keeps values in order, so the answer changes at a few thresholds. They are searched for
// with the rule's own arithmetic, which makes them exact, rounding and overflow included.

/** The values of a type, numbered in their order. */
export interface Scale {
  first: bigint;
  last: bigint;
  valueAt(position: bigint): number;
}

const bits = new DataView(new ArrayBuffer(8));

/** Positive doubles are in the order of their bits. */
function doubleAt(position: bigint): number {
  if (position < 0n) return -doubleAt(-position);
  bits.setBigUint64(0, position);
  return bits.getFloat64(0);
}

const LARGEST_DOUBLE = 0x7fefffffffffffffn;

const SCALES = new Map<Type, Scale>([
  ["int", { first: BigInt(Number.MIN_SAFE_INTEGER), last: BigInt(Number.MAX_SAFE_INTEGER), valueAt: Number }],
  ["timestamp", { first: BigInt(EARLIEST), last: BigInt(LATEST), valueAt: Number }],
  ["double", { first: -LARGEST_DOUBLE, last: LARGEST_DOUBLE, valueAt: doubleAt }],
]);

type Direction = 1 | -1;

interface Step {
  direction: Direction;
  /** Undefined on overflow. */
  apply(value: Integer): Integer | undefined;
  /** Near enough to tell on which side an overflow lies. */
  estimate(value: Integer): number;
}

const ESTIMATES: Record<string, (left: number, right: number) => number> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
};

function directionOf(name: string, constant: number, isConstantFirst: boolean): Direction | undefined {
  if (!Number.isFinite(constant)) return undefined;
  if (name === "+") return 1;
  if (name === "-") return isConstantFirst ? -1 : 1;
  const scales = name === "*" || (name === "/" && !isConstantFirst);
  return scales && constant !== 0 ? (Math.sign(constant) as Direction) : undefined;
}

/** For a function of one argument. A duration's hours are all of them, where a timestamp's start again each day. */
const keepsOrder = (name: string, type: Type) =>
  ["int", "double", "getFullYear"].includes(name) ||
  (type === "duration" && ["getHours", "getMinutes", "getSeconds"].includes(name));

function stepOf(call: Call): { step: Step; inner: Expression } | undefined {
  const { name, args } = call;
  const run = call.run as (...values: Integer[]) => Integer | undefined;
  const inner = args.find((arg) => !isLiteral(arg));
  if (!inner) return undefined;
  if (args.length === 1) {
    if (!keepsOrder(name, inner.type) && name !== "-") return undefined;
    const direction = name === "-" ? -1 : 1;
    return { inner, step: { direction, apply: run, estimate: (value) => direction * Number(value) } };
  }
  const constant = args.find(isLiteral)?.value;
  if (typeof constant !== "number" && typeof constant !== "bigint") return undefined;
  const isConstantFirst = args[0] !== inner;
  const direction = directionOf(name, Number(constant), isConstantFirst);
  const argsWith = (value: Integer) => (isConstantFirst ? [constant, value] : [value, constant]);
  const apply = (value: Integer) => run(...argsWith(value));
  const estimate = (value: Integer) => ESTIMATES[name]!(...(argsWith(value).map(Number) as [number, number]));
  return direction && { inner, step: { direction, apply, estimate } };
}

/** Positions on a scale. The first is included, and the second is not. */
export type Stretch = [from: bigint, until: bigint];

export interface Solution {
  /** The attribute, or `now`. */
  subject: Expression;
  scale: Scale;
  /** Where the expression is less than the target, equal to it, or greater, in the scale's order. Elsewhere it is unknown. */
  stretches: { stretch: Stretch; sign: number }[];
}

const OVERFLOW = 2;

/** Undefined unless the expression is one value, with arithmetic that keeps its order or reverses it. */
export function solve(expression: Expression, target: Integer): Solution | undefined {
  const steps: Step[] = [];
  let subject = expression;
  while (subject.kind === "call") {
    const found = stepOf(subject);
    if (!found) return undefined;
    steps.unshift(found.step);
    subject = found.inner;
  }
  const scale = SCALES.get(subject.type);
  if (!scale || (subject.kind !== "attribute" && subject.kind !== "builtin")) return undefined;
  const overall = steps.reduce((product, { direction }) => product * direction, 1);

  /** It never falls as the position rises. */
  const rankAt = (position: bigint): number => {
    let value: Integer = scale.valueAt(position);
    let direction = 1;
    for (const step of steps) {
      direction *= step.direction;
      const next = step.apply(value);
      if (next === undefined) return OVERFLOW * direction * Math.sign(step.estimate(value));
      value = next;
    }
    return overall * (value < target ? -1 : value > target ? 1 : 0);
  };
  const firstWithRank = (rank: number): bigint => {
    let low = scale.first;
    let high = scale.last + 1n;
    if (rankAt(low) >= rank) return low;
    if (rankAt(scale.last) < rank) return high;
    while (low < high) {
      const middle = (low + high) >> 1n;
      if (rankAt(middle) >= rank) high = middle;
      else low = middle + 1n;
    }
    return low;
  };
  const edges = [-1, 0, 1, OVERFLOW].map(firstWithRank);
  const stretches = [-1, 0, 1].map((rank, index) => ({
    stretch: edges.slice(index, index + 2) as Stretch,
    sign: rank * overall,
  }));
  return { subject, scale, stretches: stretches.filter(({ stretch: [from, until] }) => from < until) };
}
