// What rules do with text, written so that a megabyte of any shape takes milliseconds.

/** The runtime's search skips ahead by a part's last 250 characters only, and is quadratic in a longer part. */
const LONGEST_NATIVE_PART = 250;

/** The same as `text.indexOf(part, from)`. A long part is found by the method of Knuth, Morris and Pratt. */
export function searchFor(part: string): (text: string, from: number) => number {
  if (part.length <= LONGEST_NATIVE_PART) return (text, from) => text.indexOf(part, from);
  const fallBack = new Int32Array(part.length + 1);
  function extend(matched: number, code: number): number {
    while (matched > 0 && part.charCodeAt(matched) !== code) matched = fallBack[matched]!;
    return part.charCodeAt(matched) === code ? matched + 1 : 0;
  }
  for (let index = 1; index < part.length; index++)
    fallBack[index + 1] = extend(fallBack[index]!, part.charCodeAt(index));
  return (text, from) => {
    for (let index = from, matched = 0; index < text.length; index++) {
      matched = extend(matched, text.charCodeAt(index));
      if (matched === part.length) return index + 1 - matched;
    }
    return -1;
  };
}

/** The same as `text.includes(part)`. */
export function containsText(text: string, part: string): boolean {
  if (part.length <= LONGEST_NATIVE_PART || part.length > text.length) return text.includes(part);
  return searchFor(part)(text, 0) >= 0;
}

export function countCodePoints(text: string): number {
  if (!/[\ud800-\udbff]/.test(text)) return text.length;
  let points = 0;
  for (let index = 0; index < text.length; index += text.codePointAt(index)! > 0xffff ? 2 : 1) points++;
  return points;
}

const CASE_BIT = 0x20;
const LETTERS = 26;
const CODES_AT_ONCE = 4096;

/** Gives the other case to the 26 letters from this one on. */
function swapCase(text: string, firstLetter: string): string {
  const first = firstLetter.charCodeAt(0);
  let swapped = "";
  for (let start = 0; start < text.length; start += CODES_AT_ONCE) {
    const codes = new Array<number>(Math.min(CODES_AT_ONCE, text.length - start));
    for (let index = 0; index < codes.length; index++) {
      const code = text.charCodeAt(start + index);
      codes[index] = code >= first && code < first + LETTERS ? code ^ CASE_BIT : code;
    }
    swapped += String.fromCharCode(...codes);
  }
  return swapped;
}

const isAscii = (text: string) => !/[^\0-\x7f]/.test(text);

export const lowerAscii = (text: string) => (isAscii(text) ? text.toLowerCase() : swapCase(text, "A"));
export const upperAscii = (text: string) => (isAscii(text) ? text.toUpperCase() : swapCase(text, "a"));
