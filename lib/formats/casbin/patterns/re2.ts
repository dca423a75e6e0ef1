import { complement, includesRange, SURROGATES, without, type CharSet, type Range } from "./char-sets";
import type { Piece, Regex } from "./regex-syntax";

const NOTHING = "[^\\x00-\\x{10ffff}]";
const BEYOND_ONE_UNIT = "\\x{10000}-\\x{10ffff}";
const NAMED_CONTROLS = new Map(Object.entries({ "\t": "\\t", "\n": "\\n", "\r": "\\r" }));

export interface Re2Options {
  /** Matches what comes before the first "?", as keyMatch5 does. */
  ignoresQuery?: boolean;
}

/** An RE2 pattern that matches no text that the JavaScript expression does not. */
export function printRe2(regex: Regex, options: Re2Options): string {
  const printed = printAlternatives(regex, options);
  const isAnchored = regex.every(([first]) => first?.atom.kind === "anchor" && first.atom.symbol === "^");
  return options.ignoresQuery && !isAnchored ? `^[^?]*(${printed})` : printed;
}

function printAlternatives(regex: Regex, options: Re2Options): string {
  const printSequence = (pieces: Piece[]) =>
    pieces.map((piece, index) => printAtom(piece, pieces[index + 1], options) + piece.repeat).join("");
  return regex.map(printSequence).join("|");
}

function printAtom(piece: Piece, next: Piece | undefined, options: Re2Options): string {
  const { atom } = piece;
  const { ignoresQuery } = options;
  switch (atom.kind) {
    case "anchor":
      return ignoresQuery && atom.symbol === "$" ? "(\\?(?s:.*))?$" : atom.symbol;
    case "group":
      return `(${printAlternatives(atom.regex, options)})`;
    case "character":
      return ignoresQuery && atom.character === "?" ? NOTHING : printCharacter(atom.character, /[\\^$.|?*+()[\]{}]/);
    case "set": {
      // An emoji is two characters to JavaScript and one to RE2, so it fits only where there is room for both halves.
      const takesPairs = takesAnyHalves(piece) || (piece.repeat === "" && next !== undefined && takesAnyHalves(next));
      return printSet(ignoresQuery ? without(atom.set, "?") : atom.set, takesPairs);
    }
  }
}

const takesAnyHalves = ({ atom, repeat }: Piece) =>
  atom.kind === "set" && includesRange(atom.set, SURROGATES) && /[*+]|,\}/.test(repeat);

function printSet(set: CharSet, takesPairs: boolean): string {
  if (set.length === 0) return NOTHING;
  if (!includesRange(set, SURROGATES)) return `[${printRanges(set)}]`;
  const excluded = printRanges(complement(set)) + (takesPairs ? "" : BEYOND_ONE_UNIT);
  return excluded ? `[^${excluded}]` : "(?s:.)";
}

function printRanges(ranges: Range[]): string {
  const printUnit = (unit: number) => printCharacter(String.fromCharCode(unit), /[\\^[\]-]/);
  const printRange = ([first, last]: Range) =>
    [...new Set([first, last])].map(printUnit).join(last - first > 1 ? "-" : "");
  return ranges.map(printRange).join("");
}

function printCharacter(character: string, special: RegExp): string {
  if (special.test(character)) return `\\${character}`;
  // A mark could join the character before it when the rule is put in NFC.
  const isInvisible = character !== " " && /[\p{C}\p{Z}\p{M}]/u.test(character);
  if (!isInvisible) return character;
  return NAMED_CONTROLS.get(character) ?? `\\x{${character.codePointAt(0)?.toString(16)}}`;
}
