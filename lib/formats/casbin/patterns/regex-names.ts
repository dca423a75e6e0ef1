import { DOT } from "./char-sets";
import type { Piece, Regex } from "./regex-syntax";

/** A few optional parts can stand for millions of names. */
const MOST_NAMES = 256;

/** The names that an expression spells out: "(GET)|(POST)|(list.*)" has GET and POST. */
export const namesIn = (regex: Regex) => spellingsOf(regex).filter((name) => /[\p{L}\p{N}]/u.test(name));

const spellingsOf = (regex: Regex): string[] => regex.flatMap(spellingsOfSequence);

function spellingsOfSequence(pieces: Piece[]): string[] {
  let starts = [""];
  for (const piece of pieces) {
    const endings = spellingsOfPiece(piece);
    if (starts.length * endings.length > MOST_NAMES) return [];
    starts = starts.flatMap((start) => endings.map((ending) => start + ending));
  }
  return starts;
}

function spellingsOfPiece({ atom, repeat }: Piece): string[] {
  if (repeat === "?") return ["", ...spellingsOfPiece({ atom, repeat: "" })];
  if (repeat !== "") return [];
  switch (atom.kind) {
    case "anchor":
      return [""];
    case "character":
      return [atom.character];
    case "group":
      return spellingsOf(atom.regex);
    case "set":
      // Whoever writes "user.read" means the name with a dot.
      return atom.set === DOT ? ["."] : [];
  }
}
