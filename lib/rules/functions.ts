import { RE2JS } from "re2js";
import { containsText, countCodePoints, lowerAscii, upperAscii } from "../base/text/long-text";
import { messageOf, quote } from "../base/text/phrases";
import type { PayingRun, Run, Type, Value } from "./expression";
import { DAY, formatInstant, HOUR, isInstant, MINUTE, parseDuration, parseInstantWithSeconds } from "./instant";
import { toInteger, type Integer } from "./integers";
import { canonicalIp, parseCidr, type Range } from "./ip";
import { withOwnBudget } from "./meter";
import { containsAll, intersects } from "./set-functions";
import { indexOf, join, replace, split, substring, trim } from "./text-functions";
import { isList, isMap, isText, typeName } from "./types";
import { findZone, parseOffset, wallClock, type Zone } from "./zone";

type Parameter = Type | "text" | "texts" | "list" | "map";

export interface Signature {
  parameters: Parameter[];
  type: Type;
  run: Run;
  /**
   * Reads the last argument (a pattern, range, zone or time) into what `run` takes, and throws
   * where it is invalid. A constant is read once, when the rule is saved.
   */
  readLast?: (text: string) => unknown;
  form?: "function" | "method";
  paying?: PayingRun;
  /** Whether the result may be far larger than the arguments. Then it is never worked out when the rule is saved. */
  grows?: boolean;
}

export function accepts(parameter: Parameter, type: Type): boolean {
  if (parameter === "text") return isText(type);
  if (parameter === "texts") return isList(type) && (isText(type.list) || type.list === "any");
  if (parameter === "list") return isList(type);
  return parameter === "map" ? isMap(type) : parameter === type;
}

export function parameterName(parameter: Parameter): string {
  if (parameter === "text") return "a string";
  if (parameter === "texts") return "a list of strings";
  return parameter === "list" || parameter === "map" ? `a ${parameter}` : typeName(parameter);
}

function reader<T>(parse: (text: string) => T | undefined, expected: string) {
  return (text: string): T => {
    const value = parse(text);
    if (value === undefined) throw new Error(`${quote(text)} is not ${expected}.`);
    return value;
  };
}

export const LONGEST_PATTERN = 1000;

function readPattern(pattern: string): RE2JS {
  if (pattern.length > LONGEST_PATTERN) throw new Error(`A pattern may have ${LONGEST_PATTERN} characters at most.`);
  try {
    return RE2JS.compile(pattern);
  } catch (error) {
    throw new Error(`${quote(pattern)} is not an RE2 pattern (${messageOf(error)}).`);
  }
}

const readRange = reader(parseCidr, "a network range, such as 10.0.0.0/8");
const readInstant = reader(parseInstantWithSeconds, "an RFC 3339 instant, such as 2026-03-02T15:00:00Z");
const readDuration = reader(parseDuration, "a duration, such as 1h30m");
const readZone = reader((name): Zone | undefined => {
  const offset = parseOffset(name);
  return offset === undefined ? findZone(name) : () => offset;
}, "a time zone, such as Europe/Paris or +09:00");

const same = (value: Value) => value;

const fn = (parameters: Parameter[], type: Type, run: Run, readLast?: Signature["readLast"]): Signature => ({
  parameters,
  type,
  run,
  readLast,
  form: "function",
});
const method: typeof fn = (...signature) => ({ ...fn(...signature), form: "method" });
const either: typeof fn = (...signature) => ({ ...fn(...signature), form: undefined });

function metered(form: Signature["form"], parameters: Parameter[], type: Type, paying: PayingRun): Signature {
  const run: Run = (...values) => withOwnBudget((meter) => paying(meter, ...values));
  return { form, parameters, type, run, paying };
}

/** A method of the strings extension, without and with its last parameter. */
function withOptionalLast(parameters: Parameter[], type: Type, paying: PayingRun): Signature[] {
  return [parameters.slice(0, -1), parameters].map((taken) => metered("method", taken, type, paying));
}

const growing = (signature: Signature): Signature => ({ ...signature, grows: true });

function calendarField(read: (wall: Date) => number, durationField?: (length: number) => number): Signature[] {
  return [
    method(["timestamp"], "int", (instant: number) => read(new Date(instant))),
    method(["timestamp", "string"], "int", (instant: number, zone: Zone) => read(wallClock(instant, zone)), readZone),
    ...(durationField ? [method(["duration"], "int", (length: number) => Math.trunc(durationField(length)) + 0)] : []),
  ];
}

function dayOfYear(wall: Date): number {
  return Math.round((wall.getTime() - new Date(wall).setUTCMonth(0, 1)) / DAY);
}

function numberFromText(text: string): number | undefined {
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : undefined;
}

function inCidr(text: string, range: Range): boolean | undefined {
  const address = canonicalIp(text);
  return address === undefined ? undefined : range(address);
}

/** How to call those functions whose arguments are not obvious. */
export const USAGES = new Map([
  ["trim", "text.trim()"],
  ["substring", "text.substring(start) or text.substring(start, end)"],
  ["indexOf", "text.indexOf(part) or text.indexOf(part, start)"],
  ["split", "text.split(separator) or text.split(separator, limit)"],
  ["replace", "text.replace(old, new) or text.replace(old, new, limit)"],
  ["join", "list.join() or list.join(separator)"],
  ["sets.intersects", "sets.intersects(list, other)"],
  ["sets.contains", "sets.contains(list, wanted)"],
]);

/** The functions that rules may call. A method's receiver is its first parameter. */
export const FUNCTIONS = new Map<string, Signature[]>(
  Object.entries({
    inCidr: [
      fn(["ip", "string"], "bool", (address: string, range: Range) => range(address), readRange),
      fn(["string", "string"], "bool", inCidr, readRange),
    ],
    size: [
      either(["text"], "int", countCodePoints),
      either(["list"], "int", (list: Value[]) => list.length),
      either(["map"], "int", (map: Map<Value, Value>) => map.size),
    ],
    startsWith: [method(["text", "text"], "bool", (text: string, part: string) => text.startsWith(part))],
    endsWith: [method(["text", "text"], "bool", (text: string, part: string) => text.endsWith(part))],
    contains: [method(["text", "text"], "bool", containsText)],
    matches: [either(["text", "string"], "bool", (text: string, pattern: RE2JS) => pattern.test(text), readPattern)],
    lowerAscii: [method(["text"], "string", lowerAscii)],
    upperAscii: [method(["text"], "string", upperAscii)],
    trim: [metered("method", ["text"], "string", trim)],
    substring: withOptionalLast(["text", "int", "int"], "string", substring),
    indexOf: withOptionalLast(["text", "text", "int"], "int", indexOf),
    split: withOptionalLast(["text", "text", "int"], { list: "string" }, split),
    replace: withOptionalLast(["text", "text", "text", "int"], "string", replace).map(growing),
    join: withOptionalLast(["texts", "text"], "string", join).map(growing),
    "sets.intersects": [metered("function", ["list", "list"], "bool", intersects)],
    "sets.contains": [metered("function", ["list", "list"], "bool", containsAll)],
    timestamp: [
      fn(["string"], "timestamp", same, readInstant),
      fn(["timestamp"], "timestamp", same),
      fn(["int"], "timestamp", (seconds: Integer) =>
        isInstant(Number(seconds) * 1000) ? Number(seconds) * 1000 : undefined,
      ),
    ],
    duration: [fn(["string"], "duration", same, readDuration), fn(["duration"], "duration", same)],
    int: [
      fn(["int"], "int", same),
      fn(["double"], "int", (value: Integer) =>
        Math.abs(Number(value)) < 2 ** 63 ? toInteger(BigInt(Math.trunc(Number(value)))) : undefined,
      ),
      fn(["string"], "int", (text: string) => (/^[+-]?\d{1,40}$/.test(text) ? toInteger(BigInt(text)) : undefined)),
      fn(["timestamp"], "int", (instant: number) => Math.floor(instant / 1000)),
    ],
    double: [fn(["double"], "double", Number), fn(["int"], "double", Number), fn(["string"], "double", numberFromText)],
    string: [
      ...(["text", "int", "double", "bool"] as const).map((type) => fn([type], "string", String)),
      fn(["timestamp"], "string", formatInstant),
      fn(["duration"], "string", (length: number) => `${length / 1000}s`),
    ],
    getFullYear: calendarField((wall) => wall.getUTCFullYear()),
    getMonth: calendarField((wall) => wall.getUTCMonth()),
    getDate: calendarField((wall) => wall.getUTCDate()),
    getDayOfMonth: calendarField((wall) => wall.getUTCDate() - 1),
    getDayOfWeek: calendarField((wall) => wall.getUTCDay()),
    getDayOfYear: calendarField(dayOfYear),
    getHours: calendarField(
      (wall) => wall.getUTCHours(),
      (length) => length / HOUR,
    ),
    getMinutes: calendarField(
      (wall) => wall.getUTCMinutes(),
      (length) => length / MINUTE,
    ),
    getSeconds: calendarField(
      (wall) => wall.getUTCSeconds(),
      (length) => length / 1000,
    ),
    getMilliseconds: calendarField(
      (wall) => wall.getUTCMilliseconds(),
      (length) => length % 1000,
    ),
  }),
);
