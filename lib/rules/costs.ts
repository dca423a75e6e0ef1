import type { RE2JS } from "re2js";
import { constantOf, type Call, type Reading, type Value } from "./expression";
import { LONGEST_PATTERN } from "./functions";
import { DAY } from "./instant";
import type { Meter } from "./meter";
import { estimatePatternSize } from "./pattern-size";
import { isText } from "./types";

// What calls cost in the meter's units of work. The figures are rough times in nanoseconds, for awkward input.

export type Run = (...values: Value[]) => Value | undefined;

const ITEM = 10;
const INDEXED_ITEM = 100;
const JOINED_ITEM = 100;
const IPV6_ADDRESS = 3000;
const ZONE_ON_A_NEW_DAY = 6000;
const FAILED_READING = 5000;
/** For each character of the text and each instruction of the pattern. Most searches take far less, and a few more. */
const PATTERN_STEP = 4;

/** For each character that these go through. Joining is dear, so that the budget bounds its memory too. */
const PER_CHARACTER: Record<string, number> = {
  "+": 8,
  "<": 2,
  "<=": 2,
  ">": 2,
  ">=": 2,
  startsWith: 1,
  endsWith: 1,
  size: 3,
  contains: 4,
  lowerAscii: 6,
  upperAscii: 6,
  double: 4,
};

const STOP_AT_THE_SHORTER = ["<", "<=", ">", ">=", "startsWith", "endsWith"];

/** Searching a shorter list is as quick as finding its index. */
const SHORTEST_INDEXED = 16;

const COMPILING = { pattern: 25_000, instruction: 1000, unicodeClass: 300_000, range: 150_000, wideRange: 20_000_000 };

function costOfCompiling(pattern: string): number {
  if (pattern.length > LONGEST_PATTERN) return 0;
  const occurrences = (form: RegExp) => pattern.match(form)?.length ?? 0;
  const instructions = estimatePatternSize(pattern) * COMPILING.instruction;
  const cost = COMPILING.pattern + instructions + occurrences(/\\[pP]/g) * COMPILING.unicodeClass;
  if (!/\(\?[a-zA-Z]*i/.test(pattern)) return cost;
  // Where case is ignored, each character of a range is looked up, and one beyond ASCII may have 100,000.
  const ranges = occurrences(/-[\\\x80-\u052f]/g) * COMPILING.range;
  return cost + ranges + occurrences(/-(?:\\x\{|[^\0-\u052f])/g) * COMPILING.wideRange;
}

function costOfReading(name: string, text: string): number {
  if (name === "matches") return costOfCompiling(text);
  if (name === "inCidr") return text.length + (text.includes(":") ? IPV6_ADDRESS : 500);
  if (name === "duration") return 500 + text.length * 50;
  return name === "timestamp" ? 600 + text.length * 2 : 100_000 + text.length * 20;
}

function spendOnAddresses(meter: Meter, value: Value): void {
  if (typeof value !== "object") return meter.spendWork(String(value).includes(":") ? IPV6_ADDRESS : ITEM);
  for (const item of value instanceof Map ? value.keys() : value.values()) spendOnAddresses(meter, item);
}

/** For a call whose last argument is a pattern, a range, a zone or a time. Each distinct one is read once. */
function withReading({ name, args }: Call, reading: Reading, meter: Meter): Run {
  const run = reading.run as (...values: unknown[]) => Value | undefined;
  function readOrFail(text: string): unknown {
    meter.spendWork(costOfReading(name, text));
    try {
      return reading.read(text);
    } catch {
      return meter.spendWork(FAILED_READING);
    }
  }
  const read = (text: Value) =>
    reading.constant ?? meter.remember(`${name} ${text as string}`, () => readOrFail(text as string));
  if (args.length === 1) return (text) => read(text) as Value | undefined;
  return (first, text) => {
    const last = read(text);
    if (last === undefined) return undefined;
    if (name === "matches") meter.spendWork((first as string).length * (last as RE2JS).programSize() * PATTERN_STEP);
    else if (name === "inCidr") spendOnAddresses(meter, first);
    else
      meter.remember(`${Math.floor((first as number) / DAY)} ${text as string}`, () =>
        meter.spendWork(ZONE_ON_A_NEW_DAY),
      );
    return run(first, last);
  };
}

/** A set finds these exactly where CEL's equality does. */
const isIndexable = (item: Value) => typeof item === "string" || Number.isSafeInteger(item);

/** `in` over a list. One that is searched again and again is paid for twice, and not each time. */
export function meteredSearch(call: Call, meter: Meter, inLoop: boolean): Run {
  const run = call.run as Run;
  return (item, collection) => {
    const list = collection as readonly Value[];
    const pay = (perItem: number) => (inLoop ? meter.spendStepsOn(list) : meter.spendWork(list.length * perItem));
    const mayIndex = list.length >= SHORTEST_INDEXED && isIndexable(item);
    const index = mayIndex ? meter.indexOf(list, () => pay(INDEXED_ITEM)) : undefined;
    if (index) return index.has(item);
    pay(ITEM);
    if (!inLoop && typeof item === "object") meter.spendWorkOn(list, ITEM, 1);
    return run(item, list);
  };
}

/** The call's function, made to pay for its work. Undefined where that is slight, or is counted as a loop's steps. */
export function meteredRun(call: Call, meter: Meter, inLoop: boolean): Run | undefined {
  const { name, form, reading, paying } = call;
  const run = call.run as Run;
  if (paying) return (...values) => paying(meter, ...(values as never[]));
  if (reading) return withReading(call, reading, meter);
  if (form === "implicit") {
    return (value) => {
      spendOnAddresses(meter, value);
      return run(value);
    };
  }
  if (inLoop) return undefined;
  const perCharacter = costPerCharacter(call);
  if (perCharacter === undefined) return undefined;
  const perItem = name === "+" ? JOINED_ITEM : ITEM;
  return (...values) => {
    for (const value of values) meter.spendWorkOn(value, perItem, perCharacter);
    return run(...values);
  };
}

/** Undefined for a call that does not go through its arguments, or goes only as far as a constant is long. */
function costPerCharacter({ name, args }: Call): number | undefined {
  const [first] = args;
  if (!first) return undefined;
  const hasConstant = args.some((arg) => constantOf(arg) !== undefined);
  if (typeof first.type === "object") {
    const isComparison = (name === "==" || name === "!=") && !hasConstant;
    return isComparison ? 1 : name === "+" ? 0 : undefined;
  }
  if (!isText(first.type) || (hasConstant && STOP_AT_THE_SHORTER.includes(name))) return undefined;
  return PER_CHARACTER[name];
}
