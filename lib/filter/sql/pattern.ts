import { quote } from "../../base/text/phrases";
import { FilterError } from "../filter-error";

// PostgreSQL has RE2's syntax, but gives much of it another meaning: its dot takes a line break, its \d and \w take
// any script, and its \b is a backspace. So a pattern is read here, and written again with each character spelled out.

type Range = [first: number, last: number];

const LAST_CHARACTER = 0x10ffff;
const MOST_REPEATS = 255;

/** From pairs of first and last characters. */
const rangesOf = (ends: string): Range[] =>
  Array.from({ length: ends.length / 2 }, (_, at) => [ends.charCodeAt(2 * at), ends.charCodeAt(2 * at + 1)]);

const CLASSES = new Map(
  Object.entries({
    d: "09",
    w: "09AZ__az",
    s: "\t\n\f\r  ",
    alnum: "09AZaz",
    alpha: "AZaz",
    digit: "09",
    lower: "az",
    upper: "AZ",
    space: "\t\r  ",
    xdigit: "09AFaf",
  }).map(([name, ends]) => [name, rangesOf(ends)]),
);

const CONTROLS = new Map(Object.entries({ a: 7, f: 12, t: 9, n: 10, r: 13, v: 11 }));

const WORD = "[0-9A-Z_a-z]";
const ASSERTIONS = new Map(
  Object.entries({
    "^": "^",
    $: "$",
    "\\A": "^",
    "\\z": "$",
    "\\b": `(?:(?<=${WORD})(?!${WORD})|(?<!${WORD})(?=${WORD}))`,
    "\\B": `(?:(?<=${WORD})(?=${WORD})|(?<!${WORD})(?!${WORD}))`,
  }),
);

/** Unicode folds the Kelvin sign to k, and the long s to s. */
const SAME_LETTER = [..."abcdefghijklmnopqrstuvwxyz"].map((letter) =>
  [...(letter + letter.toUpperCase() + ({ k: "\u212a", s: "\u017f" }[letter] ?? ""))].map((one) => one.charCodeAt(0)),
);

function complementOf(ranges: Range[]): Range[] {
  const gaps: Range[] = [];
  let next = 0;
  for (const [first, last] of ranges.toSorted(([one], [other]) => one - other)) {
    if (first > next) gaps.push([next, first - 1]);
    next = Math.max(next, last + 1);
  }
  return next <= LAST_CHARACTER ? [...gaps, [next, LAST_CHARACTER]] : gaps;
}

function spell(code: number): string {
  const character = String.fromCodePoint(code);
  if (/[0-9A-Za-z]/.test(character)) return character;
  return code > 0xffff ? `\\U${code.toString(16).padStart(8, "0")}` : `\\u${code.toString(16).padStart(4, "0")}`;
}

function spellSet(ranges: Range[]): string {
  const items = ranges.map(([first, last]) => (first === last ? spell(first) : `${spell(first)}-${spell(last)}`));
  // No text in PostgreSQL has a NUL, so that is the set that nothing is in.
  if (ranges.length === 0) return spell(0);
  return ranges.length === 1 && ranges[0]![0] === ranges[0]![1] ? items.join("") : `[${items.join("")}]`;
}

/** For a valid RE2 pattern. Throws a FilterError at whatever it does not know to mean the same. */
export const postgresPatternOf = (pattern: string) => new PatternReader(pattern).translate();

class PatternReader {
  private rest: string;
  private readonly flags: string;

  constructor(private readonly pattern: string) {
    this.rest = pattern;
    this.flags = this.take(/^\(\?[is]+\)/) ?? "";
  }

  translate(): string {
    let written = "";
    let isRepeatable = false;
    while (this.rest !== "") {
      const repetition = this.repetition();
      if (repetition && !isRepeatable) throw this.refusal("a repeated anchor");
      const mark: string | undefined = repetition ?? this.structure();
      written += mark ?? spellSet(this.set());
      isRepeatable = mark === undefined || mark === ")";
    }
    return written;
  }

  private take(form: RegExp): string | undefined {
    const taken = form.exec(this.rest)?.[0];
    this.rest = this.rest.slice(taken?.length ?? 0);
    return taken;
  }

  private refusal(what = quote(this.rest.slice(0, 8))): FilterError {
    return new FilterError(`PostgreSQL does not read ${what} in the pattern ${quote(this.pattern)} as RE2 does.`);
  }

  /** Whether a text matches does not depend on greed, so a lazy repetition is written as a plain one. */
  private repetition(): string | undefined {
    const repetition = this.take(/^(?:[*+?]|\{(?:0|[1-9]\d*)(?:,(?:0|[1-9]\d*)?)?\})/);
    if (!repetition) return undefined;
    if (repetition.match(/\d+/g)?.some((times) => Number(times) > MOST_REPEATS))
      throw this.refusal(`a count above ${MOST_REPEATS}`);
    this.take(/^\?/);
    return repetition;
  }

  private structure(): string | undefined {
    if (this.take(/^\((?:\?:|\?P?<\w+>|(?!\?))/)) return "(?:";
    if (this.rest.startsWith("(")) throw this.refusal();
    const mark = this.take(/^(?:[|)^$]|\\[AzbB])/);
    return mark && (ASSERTIONS.get(mark) ?? mark);
  }

  /** The characters that the next item matches. */
  private set(): Range[] {
    if (this.take(/^\./)) return complementOf(this.flags.includes("s") ? [] : rangesOf("\n\n"));
    const opening = this.take(/^\[\^?/);
    if (!opening) return this.namedClass(/^\\[dws]/i) ?? this.folded([this.range(false)]);
    const ranges: Range[] = [];
    // A bracket that comes first is a member.
    do ranges.push(...(this.namedClass(/^(?:\\[dws]|\[:.*?:\])/is) ?? this.folded([this.range(true)])));
    while (!this.take(/^\]/));
    return opening === "[^" ? complementOf(ranges) : ranges;
  }

  private namedClass(form: RegExp): Range[] | undefined {
    const written = this.take(form);
    if (!written) return undefined;
    const name = written.startsWith("[") ? written.slice(2, -2) : written.slice(1);
    const ranges = CLASSES.get(name.toLowerCase());
    if (!ranges) throw this.refusal(quote(written));
    return name === name.toLowerCase() ? this.folded(ranges) : complementOf(this.folded(ranges));
  }

  private range(isInBrackets: boolean): Range {
    const first = this.character();
    return [first, isInBrackets && this.take(/^-(?!\])/) ? this.character() : first];
  }

  private character(): number {
    const hex = this.take(/^\\x(?:\{[\da-fA-F]+\}|[\da-fA-F]{2})/);
    if (hex) return parseInt(hex.replace(/[\\x{}]/g, ""), 16);
    const escaped = this.take(/^\\(?:[aftnrv]|[ -/:-@[-`{-~])/)?.slice(1);
    if (escaped) return CONTROLS.get(escaped) ?? escaped.charCodeAt(0);
    const plain = this.take(/^[^\\]/u);
    if (!plain) throw this.refusal();
    return plain.codePointAt(0)!;
  }

  private folded(ranges: Range[]): Range[] {
    if (!this.flags.includes("i")) return ranges;
    if (ranges.some(([, last]) => last > 0x7f)) throw this.refusal("(?i) on letters beyond ASCII");
    const isIn = (code: number) => ranges.some(([first, last]) => first <= code && code <= last);
    const others = SAME_LETTER.filter((forms) => forms.some(isIn)).flatMap((forms) =>
      forms.filter((code) => !isIn(code)),
    );
    return [...ranges, ...others.map((code): Range => [code, code])];
  }
}
