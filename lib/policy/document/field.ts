import { isRecord, own, type Json, type JsonObject } from "../../base/json";
import { joinWords, quote } from "../../base/text/phrases";
import { isStorable, nfcWithin, UNSTORABLE } from "../../base/text/unicode";
import { describeSent } from "../../rules/attributes";
import { formatInstant, parseInstant } from "../../rules/instant";
import { findZone } from "../../rules/zone";
import { EXPECTED_DURATION, parseIsoDuration } from "../durations";
import { LIMITS, nfcOfName } from "../limits";
import type { Faults, Path } from "../problems";
import { PlainScalar, TOO_DEEP } from "../syntax/tree";

/** Stands in a list for a name whose fault is already reported, so that the others keep their index. */
export const FAULTY_NAME = "";

export interface Fields<Key extends string> {
  get(key: Key): Field | undefined;
  /** A merge may leave it out where there is something stored to fall back on. */
  require(key: Key, stored?: object): Field | undefined;
}

/**
 * One value of untrusted data, with its path. Each reader reports what is wrong and
 * gives back a harmless stand-in, so that all faults are found in one pass.
 */
export class Field {
  constructor(
    private readonly raw: unknown,
    readonly faults: Faults,
    private readonly parent?: Field,
    private readonly step?: string | number,
  ) {}

  get path(): Path {
    return this.parent ? [...this.parent.path, this.step!] : [];
  }

  get value(): unknown {
    if (this.raw instanceof PlainScalar) return this.raw.value;
    // Some YAML readers give a Date for an unquoted instant.
    return this.raw instanceof Date && !Number.isNaN(this.raw.getTime()) ? formatInstant(this.raw.getTime()) : this.raw;
  }

  get isBlank(): boolean {
    return this.value === null || this.value === undefined;
  }

  get isMapping(): boolean {
    return isRecord(this.value) && Object.prototype.toString.call(this.value) === "[object Object]";
  }

  fail(message: string, atKey = false): undefined {
    this.faults.add({ path: this.path, message, atKey });
    return undefined;
  }

  private expected(what: string): undefined {
    return this.fail(`Expected ${what}, but found ${this.isBlank ? "nothing" : describeSent(this.value)}.`);
  }

  private child(step: string | number, raw: unknown): Field {
    return new Field(raw, this.faults, this, step);
  }

  private record(): Record<string, unknown> | undefined {
    if (this.isMapping) return this.raw as Record<string, unknown>;
    return this.isBlank ? {} : this.expected("a mapping of keys to values");
  }

  /** A mapping with a fixed set of keys. */
  fields<const Key extends string>(known: readonly Key[]): Fields<Key> {
    const record = this.record();
    for (const key of Object.keys(record ?? {})) {
      if ((known as readonly string[]).includes(key) || record![key] === undefined) continue;
      const hint = this.faults.suggest(key, () => known) || ` The keys here are ${joinWords(known)}.`;
      this.child(key, undefined).fail(`Unknown key ${quote(key)}.${hint}`, true);
    }
    const get = (key: Key) => (own(record, key) === undefined ? undefined : this.child(key, record![key]));
    const missing = (key: Key) => record && this.fail(`${quote(key)} is missing.`, typeof this.step === "string");
    return { get, require: (key, stored) => get(key) ?? (stored ? undefined : missing(key)) };
  }

  /** A mapping whose keys are names. */
  entries(): [name: string, field: Field][] {
    const named = new Map<string, Field>();
    for (const [key, raw] of Object.entries(this.record() ?? {})) {
      if (raw === undefined) continue;
      const name = nfcOfName(key);
      const field = this.child(key, raw);
      const problem = named.has(name) ? `${quote(name)} is given twice.` : nameProblem(name, LIMITS.nameLength);
      if (problem) field.fail(problem, true);
      else named.set(name, field);
    }
    return [...named];
  }

  list(): Field[] {
    if (Array.isArray(this.raw)) return Array.from(this.raw, (raw, index) => this.child(index, raw));
    if (!this.isBlank) this.expected("a list, such as [a, b]");
    return [];
  }

  /** The same one at a time, for a list that may be long and faulty from its start. */
  *items(): Iterable<Field> {
    if (!Array.isArray(this.raw)) return yield* this.list();
    for (const [index, raw] of this.raw.entries()) yield this.child(index, raw);
  }

  filledList(message: string): Field[] {
    if (this.isBlank || (Array.isArray(this.raw) && this.raw.length === 0)) this.fail(message);
    return this.list();
  }

  /** The caller checks the length. Giving the limit here spares normalizing what is far past it. */
  text(longest = Infinity): string | undefined {
    const text = this.raw instanceof PlainScalar ? this.raw.source : this.value;
    if (typeof text !== "string") return this.expected("text in quotes");
    return isStorable(text) ? nfcWithin(text, longest) : this.fail(UNSTORABLE);
  }

  /** Text that may be left blank. */
  note(): string | undefined {
    return (!this.isBlank && this.text()) || undefined;
  }

  name(longest: number = LIMITS.nameLength): string | undefined {
    const name = this.text(longest);
    const problem = name === undefined ? undefined : nameProblem(name, longest);
    return problem ? this.fail(problem) : name;
  }

  names(): string[] {
    return this.list().map((item) => item.name() ?? FAULTY_NAME);
  }

  /** Names that declare or count something, where a repeat would be ambiguous. */
  distinctNames(): string[] {
    const seen = new Set<string>();
    return this.list().map((item) => {
      const name = item.name();
      if (name !== undefined && seen.has(name)) item.fail(`${quote(name)} is given twice.`);
      else if (name !== undefined) seen.add(name);
      return name ?? FAULTY_NAME;
    });
  }

  boolean(): boolean | undefined {
    return typeof this.value === "boolean" ? this.value : this.expected("true or false");
  }

  count(): number | undefined {
    const { value } = this;
    return Number.isInteger(value) && (value as number) >= 0 && (value as number) < 2 ** 31
      ? (value as number) + 0
      : this.expected("a whole number that is not negative");
  }

  oneOf<const Choice extends string>(choices: readonly Choice[]): Choice | undefined {
    const { value } = this;
    if (choices.includes(value as Choice)) return value as Choice;
    if (typeof value !== "string") return this.expected(joinWords(choices, "or"));
    return this.fail(
      `Expected ${joinWords(choices, "or")}, but found ${quote(value)}.${this.faults.suggest(value, () => choices)}`,
    );
  }

  instant(): string | undefined {
    const instant = typeof this.value === "string" ? parseInstant(this.value) : undefined;
    if (instant !== undefined) return formatInstant(instant);
    return this.expected("an RFC 3339 instant with its zone, such as 2026-03-02T15:00:00Z");
  }

  duration(): string | undefined {
    const { value } = this;
    return typeof value === "string" && parseIsoDuration(value) ? value : this.expected(EXPECTED_DURATION);
  }

  timezone(): string | undefined {
    const name = this.name();
    if (name === undefined || findZone(name)) return name;
    const hint = this.faults.suggest(name, () => ["UTC", ...Intl.supportedValuesOf("timeZone")]);
    return this.fail(`There is no time zone ${quote(name)}.${hint || " Use an IANA name, such as Europe/Paris."}`);
  }

  /** Any JSON value, whose type is judged later, or by the engine. */
  json(depth = 0): Json {
    const { value } = this;
    if (typeof value === "string") return this.text() ?? "";
    if (value === null || typeof value === "boolean") return value;
    if (Number.isFinite(value)) return (value as number) + 0;
    if (depth >= LIMITS.nesting) return this.fail(TOO_DEEP) ?? null;
    if (Array.isArray(value)) return this.list().map((item) => item.json(depth + 1));
    return this.isMapping ? this.jsonObject(depth + 1) : (this.expected("a JSON value") ?? null);
  }

  jsonObject(depth = 0): JsonObject {
    return Object.fromEntries(this.entries().map(([name, field]) => [name, field.json(depth)]));
  }
}

function nameProblem(name: string, longest: number): string | undefined {
  if (name === "") return "A name or id cannot be empty.";
  if (name.length > longest) return `This may have ${longest} characters at most.`;
  return isStorable(name) ? undefined : UNSTORABLE;
}
