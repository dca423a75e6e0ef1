import { getOrCreate } from "../../../base/collections";
import { own } from "../../../base/json";
import { quote } from "../../../base/text/phrases";
import { ALL_OPERATIONS } from "../../../policy/model";
import { flag } from "../../report";
import type { Label } from "../labels";
import type { Column, Meaning } from "../layout";
import { itemsIn, type Row } from "../sheet";
import type { Table, Tallied } from "../table";
import { isYesOrNo, judgeTogether, type Judge } from "../yes-no";
import { Footnotes } from "./footnotes";
import { isOperationWord, wordsIn } from "./operation-words";

/** Yes, no, or these operations. */
export type Mark = boolean | string[];

const MOST_LISTED = 200;
const MOST_EXPLAINED = 20;
const EAST_ASIAN = /[\p{Script=Hangul}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Han}]/u;

const inWords = (mark: Mark) => (mark === true ? "yes" : mark === false ? "no" : mark.join(", "));

function readAnswer(answer: string): Mark {
  const word = answer.trim().toLowerCase();
  return word === "yes" ? true : word === "no" ? false : itemsIn(answer);
}

/** The distinct marks of a table, each with its meaning. One that is not known grants nothing, and is asked about. */
export class Marks {
  private readonly isYes: Judge;
  private readonly listed = new Map<string, Meaning>();
  private readonly judged = new Map<string, Mark | undefined>();
  private readonly asked = new Set<string>();
  private readonly starMeansAll: boolean;

  constructor(
    private readonly table: Table,
    private readonly tally: Map<string, Tallied>,
    private readonly footnotes = new Footnotes([]),
  ) {
    const texts = [...tally.keys()];
    // There, X is no even where nothing else is marked.
    const isEastAsian = table.columns.some(({ header }) => EAST_ASIAN.test(header));
    this.isYes = judgeTogether(texts, { distrustsX: isEastAsian && texts.some((text) => /^[XＸ]$/.test(text)) });
    // Among ticks, a star is a tick with a footnote.
    this.starMeansAll = footnotes.isEmpty && !texts.some((text) => isYesOrNo(text) && this.isYes(text) !== false);
  }

  /** What a cell grants, of a type or of one of its operations. */
  read(text: string, row: Row, column: Column, [type, operation]: Label): Mark {
    if (text === "") return false;
    const mark = getOrCreate(this.judged, `${operation ? "" : type}\n${text}`, () =>
      this.judge(text, [type, operation]),
    );
    if (mark === undefined) this.ask(text, row, column, operation === undefined);
    this.list(text, mark);
    if (operation === undefined || !Array.isArray(mark)) return mark ?? false;
    return mark.includes(operation) || mark.includes(ALL_OPERATIONS);
  }

  /** Says how the marks were read, where that is not plain. */
  explain(): void {
    const telling = [...this.listed.values()].filter(({ text, meaning }) => meaning && meaning !== text.toLowerCase());
    const pairs = telling.map(({ text, meaning }) => `${quote(text)} is ${meaning}`);
    if (pairs.length > 1 || telling[0]?.meaning === "no")
      this.table.report.notes.push(`Of the marks, ${pairs.slice(0, MOST_EXPLAINED).join("; ")}.`);
  }

  private judge(text: string, [type, operation]: Label): Mark | undefined {
    const answer = own(this.table.options.marks, text);
    if (answer !== undefined) return readAnswer(answer);
    if (isYesOrNo(text)) return this.footnotes.narrows(text) && this.isYes(text) ? undefined : this.isYes(text);
    const parts = wordsIn(text).map((part) => readAnswer(own(this.table.options.marks, part) ?? "no"));
    if (parts.length > 1 && parts.every(Array.isArray)) return parts.flat();
    if (operation !== undefined) return undefined;
    if (text === ALL_OPERATIONS) return this.starMeansAll ? [ALL_OPERATIONS] : undefined;

    const declared = this.table.base.objectType.get(type)?.operations ?? [];
    if (declared.length > 0 && itemsIn(text).every((item) => declared.includes(item))) return itemsIn(text);
    const operations = wordsIn(text).map((word) =>
      declared.length > 0
        ? declared.find((name) => name.toLowerCase() === word.toLowerCase())
        : isOperationWord(word) && word,
    );
    return operations.length > 0 && operations.every((name) => typeof name === "string") ? operations : undefined;
  }

  private list(text: string, mark: Mark | undefined): void {
    let meaning = this.listed.get(text);
    if (!meaning && this.listed.size >= MOST_LISTED) return;
    if (!meaning) {
      meaning = { key: text, text, cells: this.tally.get(text)?.cells ?? 1, about: this.footnotes.about(text) };
      meaning.meaning = mark === undefined ? undefined : inWords(mark);
      this.listed.set(text, meaning);
      this.table.layout.marks.push(meaning);
      this.table.noteGrounds("marks", text, [meaning.about ?? "", this.isYes(text) === false ? "no" : ""]);
    }
    // It may be an operation of one type, and not of another.
    if (mark === undefined) meaning.meaning = undefined;
  }

  private ask(text: string, row: Row, column: Column, mayListOperations: boolean): void {
    if (this.asked.has(text)) return;
    this.asked.add(text);
    const footnote = this.footnotes.about(text);
    const cause = `It is not clear what ${quote(text)} grants.${footnote ? ` The file says ${quote(footnote)}.` : ""}`;
    const others = mayListOperations ? "=yes, or operations as in =read,write" : "=yes";
    const flags = `${flag("mark", `${text}=no`)}. If it grants without any condition, write ${others}`;
    const option = this.listed.size < MOST_LISTED ? "marks" : undefined;
    this.table.report.fail(this.table.placeOf(row, column), cause, { flags, option });
  }
}
