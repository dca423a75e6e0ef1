import { quote } from "../../base/text/phrases";
import { refusal, type Place } from "../report";

/** A part of a matcher, with its own text. It holds more than can be carried over, so that a refusal can name it. */
export type Syntax = { source: string } & (
  | { kind: "name" }
  | { kind: "text"; text: string }
  | { kind: "call"; name: string; args: Syntax[] }
  | { kind: "binary"; operator: string; left: Syntax; right: Syntax }
  | { kind: "other" }
);

interface Token {
  text: string;
  start: number;
}

const TOKEN = /"(\\.|[^"\\])*"|'(\\.|[^'\\])*'|[\p{L}\p{N}_$.]+|&&|\|\||[=!]==?|[<>]=|[=!]~|\S/gu;

/** Loosest first. */
const OPERATORS = [
  ["||"],
  ["&&"],
  ["==", "===", "!=", "!==", "=~", "!~", "in"],
  ["<", "<=", ">", ">="],
  ["+", "-", "*", "/", "%"],
];

/** Bounds the depth of every walk over a matcher. */
const MOST_TOKENS = 1000;

export function parseMatcher(source: string, place: Place): Syntax {
  return new MatcherReader(source, place).whole();
}

class MatcherReader {
  private readonly tokens: Token[];
  private position = 0;

  constructor(
    private readonly source: string,
    private readonly place: Place,
  ) {
    this.tokens = [...source.matchAll(TOKEN)].map((match) => ({ text: match[0], start: match.index }));
  }

  whole(): Syntax {
    if (this.tokens.length > MOST_TOKENS)
      throw refusal("invalid", `A matcher may have ${MOST_TOKENS} names and signs at most.`, this.place);
    const syntax = this.binary(0);
    if (this.position < this.tokens.length) throw this.unexpected();
    return syntax;
  }

  private unexpected(): Error {
    const token = this.tokens[this.position];
    const fault = token ? `cannot be read from ${quote(this.source.slice(token.start))} on` : "ends too early";
    return refusal("invalid", `The matcher ${fault}.`, this.place);
  }

  private take(...wanted: string[]): string | undefined {
    const found = wanted.find((text) => text === this.tokens[this.position]?.text);
    if (found) this.position++;
    return found;
  }

  private sourceSince(position: number): string {
    return this.source.slice(this.tokens[position]?.start, this.tokens[this.position]?.start).trim();
  }

  private binary(level: number): Syntax {
    const operators = OPERATORS[level];
    if (!operators) return this.operand();
    const start = this.position;
    let left = this.binary(level + 1);
    for (let operator = this.take(...operators); operator; operator = this.take(...operators)) {
      const right = this.binary(level + 1);
      left = { kind: "binary", operator, left, right, source: this.sourceSince(start) };
    }
    return left;
  }

  private operand(): Syntax {
    const start = this.position;
    const other = (): Syntax => ({ kind: "other", source: this.sourceSince(start) });
    if (this.take("!", "-")) {
      this.operand();
      return other();
    }
    if (this.take("[")) {
      this.listUntil("]");
      return other();
    }
    if (this.take("(")) {
      const [only, second] = this.listUntil(")");
      return only && !second ? only : other();
    }
    const word = this.tokens[start]?.text ?? "";
    const isText = /^["']./.test(word);
    if (!isText && !/^[\p{L}\p{N}_$]/u.test(word)) throw this.unexpected();
    this.position++;
    if (isText) return { kind: "text", text: word.slice(1, -1), source: word };
    if (!this.take("(")) return { kind: "name", source: word };
    const args = this.listUntil(")");
    return { kind: "call", name: word, args, source: this.sourceSince(start) };
  }

  private listUntil(closer: string): Syntax[] {
    const items: Syntax[] = [];
    while (!this.take(closer)) {
      if (items.length > 0 && !this.take(",")) throw this.unexpected();
      items.push(this.binary(0));
    }
    return items;
  }
}
