import { hasLongRun, normalizeInPieces } from "./long-marks";

// No character below U+0300 composes, so most text skips the normalizer.
const FIRST_COMPOSING = 0x300;
/** Up to this length the normalizer is quick, whatever the text. */
const LONGEST_UNEXAMINED = 64;

function normalize(text: string): string {
  return text.length > LONGEST_UNEXAMINED && hasLongRun(text) ? normalizeInPieces(text) : text.normalize("NFC");
}

export function nfc(text: string): string {
  for (let index = 0; index < text.length; index++) {
    if (text.charCodeAt(index) >= FIRST_COMPOSING) return normalize(text);
  }
  return text;
}

/** No character is composed of more than this many. */
const MOST_COMPOSED = 4;

/** For text that has a limit. What is past it in any form is left as it is, and so is still past it. */
export const nfcWithin = (text: string, longest: number) => (text.length > longest * MOST_COMPOSED ? text : nfc(text));

export const UNSTORABLE = "Text cannot hold a NUL character or half of a surrogate pair.";

/** PostgreSQL cannot keep a NUL or half a surrogate pair. */
export function isStorable(text: string): boolean {
  return !text.includes("\0") && !/\p{Surrogate}/u.test(text);
}

export const toStorable = (text: string) => text.replace(/[\0\p{Surrogate}]/gu, "\ufffd");

/** Orders by code point, the same on every machine and in every locale. */
export function compareText(left: string, right: string): number {
  const shared = Math.min(left.length, right.length);
  for (let index = 0; index < shared; index++) {
    if (left.charCodeAt(index) !== right.charCodeAt(index)) {
      return left.codePointAt(index)! - right.codePointAt(index)!;
    }
  }
  return left.length - right.length;
}

export function sortedUnique<T extends string>(texts: Iterable<T>): T[] {
  return [...new Set(texts)].sort(compareText);
}

/** Orders as people look for names: "nurse-2" before "nurse-10", in any case. */
export const compareNames = (left: string, right: string) =>
  (collator ??= new Intl.Collator("en", { numeric: true })).compare(left, right);
let collator: Intl.Collator | undefined;
