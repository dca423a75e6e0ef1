// Filters and attribute paths (RFC 7644, figures 1 and 7). Each can hold the other.
import type { Refusal } from "../base/refusal";
import { formatNumber, quote } from "../base/text/phrases";
import { parseInstant } from "../rules/instant";
import { badRequest } from "./errors";
import { ENTERPRISE_SCHEMA, findPart, isExtension, sameName, type Definition } from "./schemas";

const FILTER_LIMITS = { characters: 8000, depth: 16, comparisons: 200 };

/** One attribute on the way to a value. With a filter, only those of its values that pass. */
export interface Step {
  definition: Definition;
  filter?: Filter;
}
export type Path = Step[];

const ORDERINGS = ["gt", "ge", "lt", "le"] as const;
const SUBSTRINGS = ["co", "sw", "ew"] as const;
const OPERATORS = ["eq", "ne", ...ORDERINGS, ...SUBSTRINGS] as const;
export type Operator = (typeof OPERATORS)[number];

export type Literal = string | number | boolean | null;

export interface Comparison {
  kind: "compare";
  path: Path;
  /** That of the path's last step. */
  compared: Definition;
  operator: Operator;
  value: Literal;
}

export type Filter =
  | { kind: "and" | "or"; parts: Filter[] }
  | { kind: "not"; part: Filter }
  | { kind: "present"; path: Path }
  | Comparison;

/** A quoted text, a bracket, a word, or a quote that is never closed. */
const TOKEN = /"(?:[^"\\]|\\.)*"|[()[\]]|[^\s()[\]"]+|"/gs;
const NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i;
const NAME = /^[$a-z][\w-]*$/i;
const WORDS = new Map<string, Literal>([
  ["true", true],
  ["false", false],
  ["null", null],
]);

/** Takes the schema's URN off the front of a path. An extension's URN is a step of its own. */
function splitSchema(parent: Definition, word: string): { extension?: Definition; rest: string } | undefined {
  if (!isExtension(word)) return { rest: word };
  const schemas = [parent, ...(parent.subAttributes ?? [])].filter(({ name }) => isExtension(name));
  const [schema] = schemas
    .filter(({ name }) => sameName(word.slice(0, name.length), name) && /^([:.].|$)/.test(word.slice(name.length)))
    .sort((left, right) => right.name.length - left.name.length);
  return schema && { extension: schema === parent ? undefined : schema, rest: word.slice(schema.name.length + 1) };
}

/** Undefined where there is no such attribute. */
function resolve(parent: Definition, word: string): Definition[] | undefined {
  const split = splitSchema(parent, word);
  if (!split) return undefined;
  const chain = split.extension ? [split.extension] : [];
  const names = split.rest === "" ? [] : split.rest.split(".");
  if (names.length > 2) return undefined;
  for (const name of names) {
    const part = NAME.test(name) ? findPart(chain.at(-1) ?? parent, name) : undefined;
    if (part) chain.push(part);
    else return chain.length === 0 ? resolveInEnterprise(parent, word) : undefined;
  }
  return chain;
}

/** Entra ID leaves the extension's URN off `manager`. */
function resolveInEnterprise(parent: Definition, word: string): Definition[] | undefined {
  const hasIt = parent.subAttributes?.some(({ name }) => name === ENTERPRISE_SCHEMA);
  return hasIt && !isExtension(word) ? resolve(parent, `${ENTERPRISE_SCHEMA}:${word}`) : undefined;
}

class Parser {
  private readonly tokens: string[];
  private next = 0;
  private depth = 0;
  private comparisons = 0;
  private isInBrackets = false;

  constructor(
    private readonly source: string,
    private readonly noun: "filter" | "path",
  ) {
    if (source.length > FILTER_LIMITS.characters)
      throw this.fault(`It may have ${formatNumber(FILTER_LIMITS.characters)} characters at most.`);
    this.tokens = source.match(TOKEN) ?? [];
  }

  whole<Result>(read: () => Result): Result {
    const result = read();
    if (this.next < this.tokens.length) throw this.expected("its end");
    return result;
  }

  filter(parent: Definition): Filter {
    if (++this.depth > FILTER_LIMITS.depth) throw this.fault(`It may be nested ${FILTER_LIMITS.depth} deep at most.`);
    const filter = this.joined("or", () => this.joined("and", () => this.term(parent)));
    this.depth--;
    return filter;
  }

  path(parent: Definition): Path {
    const path = this.steps(parent, this.word("an attribute"));
    const last = path.at(-1);
    if (!last || !this.accept("[")) return path;
    const { definition } = last;
    if (this.isInBrackets) throw this.fault("Square brackets cannot be nested.");
    if (definition.type !== "any" && !(definition.multiValued && definition.type === "complex"))
      throw this.fault(`${definition.name} is no list of objects, so it takes no filter.`);
    this.isInBrackets = true;
    last.filter = this.filter(definition);
    this.isInBrackets = false;
    this.require("]");
    if (!this.tokens[this.next]?.startsWith(".")) return path;
    const part = this.steps(definition, this.word("an attribute").slice(1));
    if (part.length === 0) throw this.expected("an attribute after the dot");
    return [...path, ...part];
  }

  private steps(parent: Definition, word: string): Path {
    const chain = resolve(parent, word);
    if (chain) return chain.map((definition) => ({ definition }));
    const hint = isExtension(word) ? " To use an extension of your own, map one of its attributes first." : "";
    throw this.fault(`There is no attribute ${quote(word)}.${hint}`);
  }

  private joined(kind: "and" | "or", read: () => Filter): Filter {
    const first = read();
    const parts = [first];
    while (this.accept(kind)) parts.push(read());
    return parts.length === 1 ? first : { kind, parts };
  }

  private term(parent: Definition): Filter {
    const isNegated = this.accept("not");
    if (!isNegated && this.tokens[this.next] !== "(") return this.comparison(parent);
    this.require("(");
    const part = this.filter(parent);
    this.require(")");
    return isNegated ? { kind: "not", part } : part;
  }

  private comparison(parent: Definition): Filter {
    if (++this.comparisons > FILTER_LIMITS.comparisons)
      throw this.fault(`It may have ${FILTER_LIMITS.comparisons} comparisons at most.`);
    const path = this.path(parent);
    const last = path.at(-1);
    if (!last) throw this.expected("an attribute of the schema");
    if (last.filter || this.accept("pr")) return { kind: "present", path };

    const operator = OPERATORS.find((candidate) => this.accept(candidate));
    if (!operator) throw this.expected("an operator, such as eq or pr");
    // A complex attribute is compared by its value.
    const implied = last.definition.type === "complex" ? this.steps(last.definition, "value") : [];
    const compared = (implied[0] ?? last).definition;
    const value = this.literal(compared);
    this.requireComparable(compared, operator, value);
    return { kind: "compare", path: [...path, ...implied], compared, operator, value };
  }

  private literal({ type }: Definition): Literal {
    const token = this.tokens[this.next] ?? "";
    if (token.startsWith('"')) {
      const text = this.quoted(token);
      return type === "boolean" ? (WORDS.get(text.toLowerCase()) ?? text) : text;
    }
    const word = this.word("a value");
    const meaning = WORDS.get(word.toLowerCase());
    if (meaning !== undefined) return meaning;
    // Microsoft's own tests leave the quotes off.
    return type === "any" && NUMBER.test(word) ? Number(word) : word;
  }

  private quoted(token: string): string {
    try {
      const text: string = JSON.parse(token);
      this.next++;
      return text;
    } catch {
      throw this.fault("It has a text with no closing quote, or with a broken escape.");
    }
  }

  private requireComparable({ name, type }: Definition, operator: Operator, value: Literal): void {
    if (type !== "any" && value !== null && (type === "boolean") !== (typeof value === "boolean"))
      throw this.fault(`${name} cannot be compared with ${quote(String(value))}.`);
    if (operator === "eq" || operator === "ne") return;
    const isOrdering = ORDERINGS.some((ordering) => ordering === operator);
    if (value === null || typeof value === "boolean" || (type === "binary" && isOrdering))
      throw this.fault(`${name} cannot be compared by ${operator} here.`);
    if (type === "dateTime" && isOrdering && parseInstant(String(value)) === undefined)
      throw this.fault(`${name} must be compared with an instant, such as "2026-03-02T15:00:00Z".`);
  }

  private word(what: string): string {
    const token = this.tokens[this.next];
    if (token === undefined || /^["()[\]]/.test(token)) throw this.expected(what);
    this.next++;
    return token;
  }

  private accept(token: string): boolean {
    const isNext = this.tokens[this.next]?.toLowerCase() === token;
    if (isNext) this.next++;
    return isNext;
  }

  private require(token: string): void {
    if (!this.accept(token)) throw this.expected(quote(token));
  }

  private expected(what: string): Refusal {
    const found = this.tokens[this.next];
    return this.fault(`Expected ${what}, but found ${found === undefined ? "nothing more" : quote(found)}.`);
  }

  private fault(problem: string): Refusal {
    const scimType = this.noun === "filter" ? "invalidFilter" : "invalidPath";
    return badRequest(scimType, `The ${this.noun} ${quote(this.source)} cannot be read. ${problem}`);
  }
}

export function parseFilter(resource: Definition, source: string): Filter {
  const parser = new Parser(source, "filter");
  return parser.whole(() => parser.filter(resource));
}

/** The resource's own URN gives an empty path. */
export function parsePath(resource: Definition, source: string): Path {
  const parser = new Parser(source, "path");
  return parser.whole(() => parser.path(resource));
}

/** For a plain name, such as a key of a body. Undefined where it names nothing. */
export const findPath = (resource: Definition, name: string): Path | undefined =>
  resolve(resource, name)?.map((definition) => ({ definition }));

/** As messages name it, without its filters. */
export function pathInWords(path: Path): string {
  const names = path.map(({ definition }) => definition.name);
  const [first = "", ...others] = names;
  return isExtension(first) && others.length > 0 ? `${first}:${others.join(".")}` : names.join(".");
}
