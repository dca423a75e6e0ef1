/** UTF-16 code units, which is what JavaScript's expressions match: sorted ranges that do not touch. */
export type CharSet = Range[];
export type Range = [first: number, last: number];

const LAST_UNIT = 0xffff;
export const SURROGATES: Range = [0xd800, 0xdfff];

export function union(ranges: Range[]): CharSet {
  const joined: CharSet = [];
  for (const [first, last] of [...ranges].sort(([left], [right]) => left - right)) {
    const previous = joined.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else joined.push([first, last]);
  }
  return joined;
}

export function complement(set: CharSet): CharSet {
  const gaps: CharSet = [];
  let next = 0;
  for (const [first, last] of set) {
    if (first > next) gaps.push([next, first - 1]);
    next = last + 1;
  }
  if (next <= LAST_UNIT) gaps.push([next, LAST_UNIT]);
  return gaps;
}

export const rangeOf = (first: string, last = first): Range => [first.charCodeAt(0), last.charCodeAt(0)];

export const setOf = (characters: string) => union([...characters].map((character) => rangeOf(character)));

export const without = (set: CharSet, characters: string) =>
  complement(union([...complement(set), ...setOf(characters)]));

export const includesRange = (set: CharSet, [from, to]: Range) =>
  set.some(([first, last]) => first <= from && to <= last);

/** What JavaScript's "." does not match. RE2's stops only at the first of them. */
export const LINE_BREAKS = "\n\r\u2028\u2029";

export const DOT = complement(setOf(LINE_BREAKS));

const DIGITS = [rangeOf("0", "9")];
const WORD = union([...DIGITS, rangeOf("A", "Z"), rangeOf("a", "z"), rangeOf("_")]);
const SPACE = union([
  rangeOf("\u2000", "\u200a"),
  ...setOf(`${LINE_BREAKS}\t\v\f \u00a0\u1680\u202f\u205f\u3000\ufeff`),
]);

/** By the letter after the backslash. */
export const ESCAPED_SETS = new Map<string, CharSet>([
  ["d", DIGITS],
  ["D", complement(DIGITS)],
  ["w", WORD],
  ["W", complement(WORD)],
  ["s", SPACE],
  ["S", complement(SPACE)],
]);
