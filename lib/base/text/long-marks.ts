// The runtime's normalizer sorts combining marks by insertion, and closes the gap after each composition by moving all
// that follows. Both are quadratic in a run of characters that lean on their neighbours. Here it gets only short
// pieces, or marks that are in order already. It still does the normalizing, so the result is its own.

const PIECE_LENGTH = 32;
const LAST_OF_BMP = 0xffff;

/** Beyond the first plane, some letters compose with each other without end. */
const LONG_RUN = /(?<![\p{M}\u{10000}-\u{1ffff}])[\p{M}\u{10000}-\u{1ffff}]{32}/u;

export const hasLongRun = (text: string) => LONG_RUN.test(text);

/** A character that the normalizer may move, as one of those that it decomposes to. */
interface Mark {
  text: string;
  /** Ranks as its canonical combining class does. */
  rank: number;
}

const isReordered = (text: string) => text.normalize("NFD") !== text;

/** Between a mark of the highest class and one of the lowest, only a character of class 0 keeps them from swapping. */
const isMovable = (character: string) => isReordered(`\u0345${character}\u0334`);

/** JavaScript does not tell a character's class, so the order is learnt from what the normalizer does with pairs. */
function findMarks(): Map<number, Mark[]> {
  const decompositions = new Map<number, string[]>();
  for (let code = 0x300; code <= 0x1ffff; code++) {
    const character = String.fromCodePoint(code);
    const parts = /\p{M}/u.test(character) ? [...character.normalize("NFD")] : undefined;
    if (parts?.every(isMovable)) decompositions.set(code, parts);
  }
  const sorted = [...new Set([...decompositions.values()].flat())].sort(
    (left, right) => Number(isReordered(left + right)) - Number(isReordered(right + left)),
  );
  const marks = new Map<string, Mark>();
  let rank = 0;
  for (const [index, text] of sorted.entries()) {
    if (index > 0 && isReordered(text + sorted[index - 1])) rank++;
    marks.set(text, { text, rank });
  }
  return new Map([...decompositions].map(([code, parts]) => [code, parts.flatMap((part) => marks.get(part) ?? [])]));
}

let marksByCode: Map<number, Mark[]> | undefined;

const marksAt = (text: string, index: number) => (marksByCode ??= findMarks()).get(text.codePointAt(index) ?? 0);
const widthAt = (text: string, index: number) => ((text.codePointAt(index) ?? 0) > LAST_OF_BMP ? 2 : 1);

/** An equivalent text, in which each run of marks is in the normalizer's order. */
function withMarksSorted(text: string): string {
  let sorted = "";
  let byRank: string[][] = [];
  function endRun(): void {
    byRank.forEach((marks) => (sorted += marks.join("")));
    byRank = [];
  }
  for (let index = 0; index < text.length; index += widthAt(text, index)) {
    const marks = marksAt(text, index);
    for (const mark of marks ?? []) (byRank[mark.rank] ??= []).push(mark.text);
    if (marks) continue;
    endRun();
    sorted += text.slice(index, index + widthAt(text, index));
  }
  endRun();
  return sorted;
}

/** A piece never ends inside a surrogate pair, or before a mark. */
function endOfPiece(text: string, start: number): number {
  let end = start + PIECE_LENGTH - 1;
  end += widthAt(text, end);
  while (marksAt(text, end)) end += widthAt(text, end);
  return end;
}

/** The same as `text.normalize("NFC")`, in time that grows only with the length. */
export function normalizeInPieces(text: string): string {
  const settled: string[] = [];
  // Only the last character so far can still compose with what comes next.
  let last = "";
  for (let start = 0; start < text.length;) {
    const end = endOfPiece(text, start);
    const piece = text.slice(start, end);
    const normal = (last + (piece.length > 2 * PIECE_LENGTH ? withMarksSorted(piece) : piece)).normalize("NFC");
    const lastStart = normal.length - widthAt(normal, normal.length - 2);
    settled.push(normal.slice(0, lastStart));
    last = normal.slice(lastStart);
    start = end;
  }
  return settled.join("") + last;
}
