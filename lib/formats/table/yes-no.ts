import { words } from "./headers";

const BOOLEAN_WORDS = new Map([
  ...words("true yes y wahr vrai verdadero 예").map((word) => [word, true] as const),
  ...words("false no n falsch faux falso 아니오 아니요").map((word) => [word, false] as const),
]);

/** Words that make a column boolean by themselves. */
export const parseBooleanWord = (text: string) => BOOLEAN_WORDS.get(text.toLowerCase());

const MARKS = {
  yes: words(
    "true yes y wahr vrai verdadero 예 1 ja j oui sí si sim да 네 はい 是 有 あり 있음 ok allow allowed grant granted",
    "permit permitted erlaubt 허용 가능 可 可能 許可 允许",
  ),
  no: words(
    "false no n falsch faux falso 아니오 아니요 0 - – — ― ー − n/a na none nein non não нет いいえ 否 無 无 なし 없음",
    "deny denied forbidden prohibited blocked noaccess notallowed notpermitted notgranted nopermission disallow",
    "disallowed hidden verboten keinzugriff kein keine 거부 불가 불가능 금지 불허 차단 권한없음 不可 拒否 禁止 拒绝",
  ),
  tick: words("✓ ✔ ✅ ☑ √ 🗸 ● ■ 🟢"),
  circle: words("o ○ ◯ 〇 ⭕ ◎ ㅇ"),
  /** Never a tick. */
  refusal: words("❌ ✗ ✘ ❎ 🚫 ⛔ 🔴 ☐ □ ⬜ ➖"),
  /** A tick in a German office, and a refusal in a Japanese one. */
  x: words("x"),
  cross: words("× ✕ ✖ ☒"),
};
type Sort = keyof typeof MARKS;

const SORTS = new Map(Object.entries(MARKS).flatMap(([sort, marks]) => marks.map((mark) => [mark, sort as Sort])));
const LONGEST_MARK = 40;
const FULL_WIDTH_OFFSET = 0xfee0;

/** Without case, blanks or an emoji's variation selector. */
function plain(text: string): string {
  return text
    .slice(0, LONGEST_MARK)
    .replace(/[！-～]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - FULL_WIDTH_OFFSET))
    .replace(/[\s_]|\ufe0e|\ufe0f|(?<=\p{L})-(?=\p{L})/gu, "")
    .toLowerCase();
}

function sortOf(text: string): Sort | undefined {
  const mark = plain(text);
  const [symbol = "", ...rest] = mark;
  const [first, second] = [SORTS.get(symbol), SORTS.get(rest.join(""))];
  // Such as "✅ Yes" and "❌ No".
  const saysItTwice = (first === "tick" && second === "yes") || (first === "refusal" && second === "no");
  return saysItTwice ? first : SORTS.get(mark);
}

export const isYesOrNo = (text: string) => sortOf(text) !== undefined;
export const isNo = (text: string) => sortOf(text) === "no" || sortOf(text) === "refusal";

/** Undefined for a text that is not surely one or the other. */
export type Judge = (text: string) => boolean | undefined;

/**
 * Judges the marks of one table or column together: X is yes beside empty cells, and no beside O.
 * The texts are all its distinct cells, with "" if one is empty.
 */
export function judgeTogether(texts: Iterable<string>, { distrustsX = false } = {}): Judge {
  const all = [...texts];
  const sorts = new Set(all.map(sortOf));
  // A footnote's sign says nothing about the other marks.
  const unknown = all.filter((text) => !/^[*†‡※]*$/.test(text) && !sortOf(text)).map(plain);
  const hasSymbolForYes = sorts.has("tick") || sorts.has("circle");
  const hasWayToSayNo = all.includes("") || sorts.has("no");
  const hasOtherWayToSayYes = sorts.has("yes") || unknown.some((mark) => !mark.startsWith("x"));
  const hasUnknownSymbol = unknown.some((mark) => [...mark].length === 1);
  const hasLevels = unknown.some((mark) => /^\d+$/.test(mark));

  const isXInDoubt =
    distrustsX ||
    hasUnknownSymbol ||
    sorts.has("refusal") ||
    sorts.has("cross") ||
    (hasOtherWayToSayYes && !hasWayToSayNo);
  // Beside another yes, a circle means "partly" or "no". Beside letters, O may be "own".
  const isCircleInDoubt = sorts.has("tick") || sorts.has("yes") || unknown.some((mark) => /^[a-z]$/.test(mark));
  const verdicts: Record<Sort, boolean | undefined> = {
    yes: true,
    tick: true,
    no: false,
    refusal: false,
    circle: isCircleInDoubt ? undefined : true,
    x: hasSymbolForYes ? false : isXInDoubt ? undefined : true,
    cross: hasSymbolForYes || sorts.has("yes") ? false : undefined,
  };
  return (text) => {
    const sort = sortOf(text);
    return !sort || (hasLevels && plain(text) === "1") ? undefined : verdicts[sort];
  };
}
