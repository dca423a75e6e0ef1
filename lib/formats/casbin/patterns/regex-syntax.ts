import { quote } from "../../../base/text/phrases";
import { complement, DOT, ESCAPED_SETS, rangeOf, union, type CharSet, type Range } from "./char-sets";
import { unsupportedPattern } from "./unsupported";

/** Alternatives, each a sequence. */
export type Regex = Piece[][];

export interface Piece {
  atom: Atom;
  /** "*", "+", "?" or a count in braces. Empty for exactly once. */
  repeat: string;
}

export type Atom = Characters | { kind: "anchor"; symbol: string } | { kind: "group"; regex: Regex };

type Characters = { kind: "character"; character: string } | { kind: "set"; set: CharSet };

const CONTROLS = new Map(Object.entries({ t: "\t", n: "\n", v: "\v", f: "\f", r: "\r" }));

const isPair = (atom: Atom) => atom.kind === "character" && atom.character.length > 1;

const splitPair = () => unsupportedPattern("would match half of a character, such as an emoji");

/** Reads a JavaScript expression with no flags, as far as RE2 can say the same. */
export function parseRegex(source: string): Regex {
  try {
    // Never run, since it could take exponential time.
    new RegExp(source);
  } catch {
    throw unsupportedPattern(
      "is not a valid regular expression to the casbin package, which fails on requests that reach it",
    );
  }
  return new RegexReader(source).alternatives();
}

/** Relies on the expression being valid. */
class RegexReader {
  constructor(private rest: string) {}

  alternatives(): Regex {
    const regex = [this.sequence()];
    while (this.take(/^\|/)) regex.push(this.sequence());
    return regex;
  }

  private take(token: RegExp): string {
    const text = token.exec(this.rest)?.[0] ?? "";
    this.rest = this.rest.slice(text.length);
    return text;
  }

  private sequence(): Piece[] {
    const pieces: Piece[] = [];
    while (/^[^|)]/.test(this.rest)) {
      const atom = this.atom();
      // RE2 takes a count with a leading zero for plain text.
      const repeat = this.take(/^([*+?]|\{\d+(,\d*)?\})/).replace(/\b0+(?=\d)/g, "");
      // Laziness changes what is matched, but not whether anything is.
      if (repeat) this.take(/^\?/);
      if (repeat && isPair(atom)) throw splitPair();
      pieces.push({ atom, repeat });
    }
    return pieces;
  }

  private atom(): Atom {
    const symbol = this.take(/^([$^]|\\[bB])/);
    if (symbol) return { kind: "anchor", symbol };
    if (this.take(/^\./)) return { kind: "set", set: DOT };
    if (this.take(/^\[/)) return { kind: "set", set: this.bracketed() };
    if (this.take(/^\((\?:|\?<\w+>)?/)) return this.group();
    return this.characters();
  }

  private group(): Atom {
    if (this.rest.startsWith("?")) throw unsupportedPattern("has a lookahead, a lookbehind or flags");
    const regex = this.alternatives();
    this.take(/^\)/);
    return { kind: "group", regex };
  }

  private bracketed(): CharSet {
    const isNegated = this.take(/^\^/) !== "";
    const ranges: Range[] = [];
    while (!this.take(/^\]/)) {
      if (this.rest.startsWith("[:")) throw unsupportedPattern("has a POSIX class, which JavaScript does not know");
      const first = this.characters();
      const last = this.take(/^-(?!\])/) ? this.characters() : first;
      if (isPair(first) || isPair(last)) throw splitPair();
      if (first.kind === "character" && last.kind === "character")
        ranges.push(rangeOf(first.character, last.character));
      else if (first === last) ranges.push(...rangesOf(first));
      else ranges.push(...rangesOf(first), rangeOf("-"), ...rangesOf(last));
    }
    return isNegated ? complement(union(ranges)) : union(ranges);
  }

  private characters(): Characters {
    if (!this.take(/^\\/)) return { kind: "character", character: this.take(/^./su) };
    const code = this.take(/^(x[\da-fA-F]{2}|u[\da-fA-F]{4})/);
    if (/^u[dD][89a-fA-F]/.test(code)) throw splitPair();
    if (code) return { kind: "character", character: String.fromCharCode(parseInt(code.slice(1), 16)) };
    const escaped = this.take(/^./su);
    const set = ESCAPED_SETS.get(escaped);
    if (set) return { kind: "set", set };
    const character = CONTROLS.get(escaped) ?? escaped;
    if (/\d/.test(character)) throw unsupportedPattern("has a back reference");
    if (/[a-z]/i.test(character))
      throw unsupportedPattern(`has ${quote(`\\${escaped}`)}, whose meaning differs between Casbin's languages`);
    return { kind: "character", character };
  }
}

const rangesOf = (atom: Characters): Range[] => (atom.kind === "set" ? atom.set : [rangeOf(atom.character)]);
