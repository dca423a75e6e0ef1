import { DOT } from "./char-sets";
import { printRe2, type Re2Options } from "./re2";
import { namesIn } from "./regex-names";
import { parseRegex, type Piece, type Regex } from "./regex-syntax";
import { hasLineBreak, plainTest, re2Test, type PlainKind, type TextTest } from "./text-test";

/** The most readable test that says what a JavaScript expression does. */
export function regexTest(source: string, written: string, options: Re2Options = {}): TextTest {
  const regex = parseRegex(source);
  const names = namesIn(regex);
  const plain = options.ignoresQuery ? undefined : plainFormOf(regex);
  if (plain) return plainTest(plain.kind, plain.text, written, names);
  return re2Test(printRe2(regex, options), written, names);
}

const isAnchor = (piece: Piece | undefined, symbol: string) =>
  piece?.atom.kind === "anchor" && piece.atom.symbol === symbol;

const isDotStar = (piece: Piece | undefined) =>
  piece?.atom.kind === "set" && piece.atom.set === DOT && piece.repeat === "*";

function withoutIdleGroups(pieces: Piece[]): Piece[] {
  return pieces.flatMap((piece) => {
    const { atom, repeat } = piece;
    const isIdle = repeat === "" && atom.kind === "group" && atom.regex.length === 1;
    return isIdle ? withoutIdleGroups(atom.regex.flat()) : [piece];
  });
}

/** For plain text with perhaps "^" before it, and ".*" or "$" after it. */
function plainFormOf(regex: Regex): { kind: PlainKind; text: string } | undefined {
  if (regex.length > 1) return undefined;
  const pieces = withoutIdleGroups(regex.flat());
  const hasStart = isAnchor(pieces[0], "^");
  if (hasStart) pieces.shift();
  const hasEnd = isAnchor(pieces.at(-1), "$");
  if (hasEnd) pieces.pop();
  const isOpen = isDotStar(pieces.at(-1));
  if (isOpen) pieces.pop();

  let text = "";
  for (const { atom, repeat } of pieces) {
    if (atom.kind !== "character" || repeat !== "") return undefined;
    text += atom.character;
  }
  if (!hasEnd) return { kind: hasStart ? "startsWith" : "contains", text };
  if (!isOpen) return { kind: hasStart ? "equals" : "endsWith", text };
  return hasStart && !hasLineBreak(text) ? { kind: "lineStartsWith", text } : undefined;
}
