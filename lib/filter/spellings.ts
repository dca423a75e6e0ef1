import { addTo, getOrCreate } from "../base/collections";
import { nfc } from "../base/text/unicode";

// An evaluation puts a row's text in NFC, and a database compares what is stored. To list every text that has
// the same NFC form makes the two agree, and still lets the database use an index.

const MOST_FOR_ONE_TEXT = 256;
const MOST_IN_ALL = 20_000;
const LONGEST_SPELLED = 200;

/** No later character has a canonical decomposition. */
const LAST_DECOMPOSABLE = 0x2fa1d;

/** The only ASCII characters that another character stands for. */
const ASCII_TWINS = ["\u212a", "\u037e", "\u1fef"];
const HAS_ONE_SPELLING = /^[^K;`\x80-\uffff]*$/;

/** The characters that decompose, by the first character of what they decompose into. */
type Composites = Map<string, { character: string; parts: string[] }[]>;

function indexOf(characters: Iterable<string>): Composites {
  const composites: Composites = new Map();
  for (const character of characters) {
    const decomposed = character.normalize("NFD");
    if (decomposed === character) continue;
    const parts = [...decomposed];
    addTo(composites, parts[0]!, { character, parts });
  }
  return composites;
}

function* allCharacters(): Iterable<string> {
  for (let code = 0; code <= LAST_DECOMPOSABLE; code++) yield String.fromCodePoint(code);
}

let everyComposite: Composites | undefined;

function compositesFor(text: string): Composites {
  if (/^[\0-\x7f]*$/.test(text)) return indexOf(ASCII_TWINS);
  return (everyComposite ??= indexOf(allCharacters()));
}

/** Each character that a spelling of this decomposed text may start with, and what is then left to spell. */
function openingsOf(decomposed: string, composites: Composites): { character: string; rest: string }[] {
  // Marks may be written in another order, so any of those at the start may come first.
  const firsts = new Set(/^\p{M}+|^./su.exec(decomposed)![0]);
  const candidates = [...firsts].flatMap((first) => [
    { character: first, parts: [first] },
    ...(composites.get(first) ?? []).filter(({ parts }) => parts.every((part) => decomposed.includes(part))),
  ]);
  return candidates
    .map(({ character, parts }) => ({
      character,
      rest: parts.reduce((rest, part) => rest.replace(part, ""), decomposed),
    }))
    .filter(({ character, rest }) => (character + rest).normalize("NFD") === decomposed);
}

/** Every text whose NFC form is this one, itself first. Undefined where they are too many. */
export function spellingsOf(text: string): string[] | undefined {
  if (HAS_ONE_SPELLING.test(text)) return [text];
  if (nfc(text) !== text) return [];
  if (text.length > LONGEST_SPELLED) return undefined;
  const composites = compositesFor(text);
  const known = new Map<string, string[] | undefined>([["", [""]]]);

  function spell(decomposed: string): string[] | undefined {
    const spellings: string[] = [];
    for (const { character, rest } of openingsOf(decomposed, composites)) {
      const endings = getOrCreate(known, rest, () => spell(rest));
      if (!endings || spellings.length + endings.length > MOST_FOR_ONE_TEXT) return undefined;
      spellings.push(...endings.map((ending) => character + ending));
    }
    return spellings;
  }
  const spellings = spell(text.normalize("NFD"));
  return spellings && [...new Set([text, ...spellings])];
}

export function spellingsOfEach(texts: readonly string[]): string[] | undefined {
  const all: string[] = [];
  for (const text of texts) {
    const spellings = spellingsOf(text);
    if (!spellings) return undefined;
    all.push(...spellings);
    if (all.length > Math.max(MOST_IN_ALL, texts.length)) return undefined;
  }
  return all;
}
