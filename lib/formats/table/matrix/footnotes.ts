import type { Row } from "../sheet";
import { isNo, isYesOrNo } from "../yes-no";

const SIGN = String.raw`\*{1,3}|[†‡§※]\d?|[¹²³⁴⁵⁶⁷⁸⁹]|\(\d\)|\[\d\]|\d\)`;
const FOOTNOTE = new RegExp(String.raw`^(${SIGN})(?:\d?\s|[:=]|(?=\p{L}))`, "u");
const HEADING = /^(notes?|legend|key|legende|hinweis|범례|주|注|凡例)\s?([:：)]|$)/i;
/** Such as "x = allowed". */
const LEGEND = /^\S{1,6}\s?[=＝]\s?\S/;
const NARROWING =
  /\b(no|not|never|only|own|deny|denied|forbidden|limited|partial|except|if|unless|when|nur|nicht|kein)\b|불가|없음|거부|不可|なし|禁止/i;

/** A row that explains the table, and is no part of it. */
export function isFootnote({ cells }: Row): boolean {
  const [first = "", ...rest] = cells.filter(Boolean);
  if (HEADING.test(first) && /[:：)]/.test(first)) return true;
  if (rest.some(isYesOrNo)) return false;
  const explainsMark = rest.length === 1 && !/\p{L}/u.test(first) && !/\d/.test(first) && rest[0]!.includes(" ");
  return explainsMark || FOOTNOTE.test(first) || LEGEND.test(first) || /^(legend|legende|범례|凡例)$/i.test(first);
}

/** What stands above and below a matrix. */
export class Footnotes {
  /** By the sign that calls them, such as "*". */
  private readonly bySign = new Map<string, string>();
  /** What a legend says that each mark means. */
  private readonly byMark = new Map<string, string>();

  constructor(lines: string[]) {
    for (const line of lines.map((text) => text.slice(0, 500))) {
      const sign = FOOTNOTE.exec(line)?.[1];
      if (sign) this.bySign.set(sign, line);
      for (const [whole, mark, meaning] of line.matchAll(
        /(?<=^|[\s,;(])(\S{1,6}?)\s?[=＝:：]\s?([^,;|=]+?)(?=$|[,;|]|\s\S{1,6}\s?=)/g,
      ))
        if (meaning!.trim()) this.byMark.set(mark!.toLowerCase(), whole.trim());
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
    return this.byMark.get(mark.toLowerCase()) ?? this.bySign.get(this.signIn(mark));
  }

  /** Whether the legend gives a mark less than a plain yes. */
  narrows(mark: string): boolean {
    const meaning = this.byMark
      .get(mark.toLowerCase())
      ?.slice(mark.length)
      .replace(/^\s?[=＝:：]/, "");
    return meaning !== undefined && (NARROWING.test(meaning) || isNo(meaning));
  }
}
