import { words } from "../headers";
import type { Row } from "../sheet";
import { isNo, isYesOrNo } from "../yes-no";

const SIGN = String.raw`\*{1,3}|[†‡§※]\d?|[¹²³⁴⁵⁶⁷⁸⁹]|\(\d\)|\[\d\]|\d\)`;
const FOOTNOTE = new RegExp(String.raw`^(${SIGN})(?:\d?\s|[:=]|(?=\p{L}))`, "u");
const HEADING = /^(notes?|legend|key|legende|hinweis|범례|주|注|凡例)\s?([:：)]|$)/i;
/** Such as "x = allowed". */
const LEGEND = /^\S{1,6}\s?[=＝]\s?\S/;
/** Such as "🟢 own records" and "Y - allowed". */
const LEGEND_ITEM = /^(?:[*+•] )?([^\p{L}\p{N}\s*|]{1,3}(?= )|\p{L}{1,3}(?= [-–—→] ))\s+(?:[-–—→=:]\s?)?(\S.*)$/u;
/** A legend that says anything else of a mark may give it less than a plain yes. */
const OF_A_PLAIN_YES = new Set(
  words(
    "full complete unrestricted access permission permissions right rights has have can may is are the this a an role",
    "user action operation feature perform use do it to fully always available supported enabled authorized authorised",
    "assigned included voller voll zugriff vollzugriff berechtigt berechtigung 권한 접근 사용 전체 권한있음 アクセス可",
    "アクセス可能 利用可 利用可能 実行可 実行可能 操作可 操作可能 権限あり 有权限 可访问",
  ),
);

function isPlainYes(meaning: string): boolean {
  const said = meaning.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  return said.every((word) => OF_A_PLAIN_YES.has(word) || (isYesOrNo(word) && !isNo(word)));
}

/** A row that explains the table, and is no part of it. */
export function isFootnote({ cells }: Row): boolean {
  const [first = "", ...rest] = cells.filter(Boolean);
  if (HEADING.test(first) && /[:：)]/.test(first)) return true;
  if (rest.some(isYesOrNo)) return false;
  const explainsMark = rest.length === 1 && !/\p{L}/u.test(first) && !/\d/.test(first) && rest[0]!.includes(" ");
  return explainsMark || FOOTNOTE.test(first) || LEGEND.test(first) || /^(legend|legende|범례|凡例)$/i.test(first);
}

const keyOf = (mark: string) => mark.toLowerCase().replace(/\ufe0f/g, "");

/** What stands above and below a matrix. */
export class Footnotes {
  /** By the sign that calls them, such as "*". */
  private readonly bySign = new Map<string, string>();
  /** What a legend says that each mark means. */
  private readonly byMark = new Map<string, { line: string; meaning: string }>();

  constructor(lines: string[]) {
    for (const line of lines.map((text) => text.slice(0, 500).replace(/[、，／]/g, ", "))) {
      const sign = FOOTNOTE.exec(line)?.[1];
      if (sign) this.bySign.set(sign, line);
      const [, item, explanation = ""] = LEGEND_ITEM.exec(line) ?? [];
      // One line may explain several, as in "✅ full ❌ none".
      const [meaningOfItem = ""] = explanation.split(/[;|]|\s[^\p{L}\p{N}\s(]/u);
      if (item) this.byMark.set(keyOf(item), { line: `${item} ${meaningOfItem}`, meaning: meaningOfItem });
      for (const [whole, mark, meaning] of line.matchAll(
        /(?<=^|[\s,;(])(\S{1,6}?)\s?[=＝:：]\s?([^,;|=]+?)(?=$|[,;|]|\s\S{1,6}\s?=)/g,
      ))
        if (meaning!.trim()) this.byMark.set(keyOf(mark!), { line: whole.trim(), meaning: meaning! });
    }
  }

  get isEmpty(): boolean {
    return this.bySign.size === 0 && !this.byMark.has("*");
  }

  /** The sign at the end of a label or a mark, if a footnote has it. */
  signIn(text: string): string {
    const signs = [...this.bySign.keys()].filter((sign) => text.endsWith(sign));
    return signs.sort((one, other) => other.length - one.length)[0] ?? "";
  }

  about(mark: string): string | undefined {
    return this.byMark.get(keyOf(mark))?.line ?? this.bySign.get(this.signIn(mark));
  }

  /** Whether the legend gives a mark less than a plain yes. */
  narrows(mark: string): boolean {
    return !isPlainYes(this.byMark.get(keyOf(mark))?.meaning ?? "");
  }
}
