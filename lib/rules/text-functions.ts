import { countCodePoints, searchFor } from "../base/text/long-text";
import { nfc } from "../base/text/unicode";
import type { WorkMeter } from "./expression";
import type { Integer } from "./integers";

// CEL's strings extension. Positions count code points, as `size` does. Each function pays before it builds anything.

/** In the meter's units. What is built costs more than its time, so that the budget bounds its memory too. */
const COST = { call: 200, readCharacter: 8, builtCharacter: 20, normalizedCharacter: 250, piece: 200 };

const NO_LIMIT = -1;
const LAST_OF_BMP = 0xffff;

const widthAt = (text: string, offset: number) => ((text.codePointAt(offset) ?? 0) > LAST_OF_BMP ? 2 : 1);

/** A search for half of a surrogate pair would cut a character in two. */
const isSearchable = (part: string) => !/\p{Surrogate}/u.test(part);

function payToRead(meter: WorkMeter, text: string, part = ""): void {
  meter.spendWork(COST.call + (text.length + part.length) * COST.readCharacter);
}

/** Where a position lies in UTF-16 units. The end of the text is a position too. */
function offsetOf(text: string, position: Integer): number | undefined {
  if (position < 0) return undefined;
  let offset = 0;
  for (let left = Number(position); left > 0; left--) {
    if (offset >= text.length) return undefined;
    offset += widthAt(text, offset);
  }
  return offset;
}

export function substring(meter: WorkMeter, text: string, start: Integer, end?: Integer): string | undefined {
  payToRead(meter, text);
  const from = offsetOf(text, start);
  const until = end === undefined ? text.length : offsetOf(text, end);
  if (from === undefined || until === undefined || from > until) return undefined;
  return text.slice(from, until);
}

/** A start must be the position of a character, so the end of the text is none. */
export function indexOf(meter: WorkMeter, text: string, part: string, start?: Integer): number | undefined {
  payToRead(meter, text, part);
  const from = offsetOf(text, start ?? 0);
  if (from === undefined || !isSearchable(part)) return undefined;
  if (start !== undefined && from === text.length) return undefined;
  const found = searchFor(part)(text, from);
  return found < 0 ? found : countCodePoints(text.slice(0, found));
}

/** Not JavaScript's own trim, which takes U+FEFF and leaves U+0085. */
export function trim(meter: WorkMeter, text: string): string {
  payToRead(meter, text);
  const start = text.search(/\P{White_Space}/u);
  if (start < 0) return "";
  let end = text.length;
  while (/\p{White_Space}/u.test(text.charAt(end - 1))) {
    meter.spendWork(COST.builtCharacter);
    end--;
  }
  return text.slice(start, end);
}

/** The text between the first so many occurrences of a separator. An empty one occurs between any two characters. */
function piecesOf(meter: WorkMeter, text: string, separator: string, mostCuts: number): string[] {
  const search = searchFor(separator);
  const nextCut = (from: number) => (separator === "" ? from + widthAt(text, from) : search(text, from));
  const pieces: string[] = [];
  let start = 0;
  while (mostCuts < 0 || pieces.length < mostCuts) {
    const cut = nextCut(start);
    if (cut < 0 || cut >= text.length) break;
    meter.spendWork(COST.piece);
    pieces.push(text.slice(start, cut));
    start = cut + separator.length;
  }
  pieces.push(text.slice(start));
  return pieces;
}

/** With a limit, the last part holds all the rest. A negative limit is none. */
export function split(
  meter: WorkMeter,
  text: string,
  separator: string,
  limit: Integer = NO_LIMIT,
): string[] | undefined {
  payToRead(meter, text, separator);
  if (!isSearchable(separator)) return undefined;
  if (limit === 0 || (text === "" && separator === "")) return [];
  return piecesOf(meter, text, separator, Number(limit) - 1);
}

/**
 * A letter may come to stand before a mark that combines with it. Every value and literal is in NFC, so a result
 * that was not would differ from all of them, and pass a test for "is none of these".
 */
export function join(meter: WorkMeter, pieces: readonly string[], separator = ""): string {
  meter.spendWork(COST.call + Math.max(0, pieces.length - 1) * separator.length * COST.builtCharacter);
  meter.spendWorkOn(pieces, COST.builtCharacter, COST.builtCharacter);
  const joined = pieces.join(separator);
  if (!/[^\0-\u02ff]/.test(joined)) return joined;
  meter.spendWork(joined.length * COST.normalizedCharacter);
  return nfc(joined);
}

/** An empty text occurs before each character, and at the end. */
function piecesAroundNothing(meter: WorkMeter, text: string, mostCuts: number): string[] {
  if (text === "") return ["", ""];
  const inner = piecesOf(meter, text, "", mostCuts - 1);
  const reachesTheEnd = mostCuts < 0 || inner.length < mostCuts;
  return reachesTheEnd ? ["", ...inner, ""] : ["", ...inner];
}

/** A negative limit is none. */
export function replace(
  meter: WorkMeter,
  text: string,
  old: string,
  replacement: string,
  limit: Integer = NO_LIMIT,
): string | undefined {
  payToRead(meter, text, old);
  if (!isSearchable(old)) return undefined;
  if (limit === 0) return text;
  const mostCuts = Number(limit);
  const pieces = old === "" ? piecesAroundNothing(meter, text, mostCuts) : piecesOf(meter, text, old, mostCuts);
  return join(meter, pieces, replacement);
}
