import chardet from "chardet";
import iconv from "iconv-lite";
import { quote } from "../base/text/phrases";
import { decodeText, encodingOf } from "../policy/syntax/decode";
import { errorAt, positionFinder } from "../policy/syntax/positions";
import type { ReadOptions } from "./options";
import { refusal, type Report } from "./report";

// Node's own TextDecoder will not do: it reads Windows-1252 as Latin-1, and lacks most of CP949's syllables.

const CODE_PAGES = {
  "windows-1252": "Western European (Windows-1252)",
  cp949: "Korean (CP949)",
  shift_jis: "Japanese (Shift JIS)",
  gbk: "Chinese (GBK)",
};
type CodePage = keyof typeof CODE_PAGES;

const UNDECODED = "\ufffd";

const countOf = (text: string, pattern: RegExp) => text.length - text.replace(pattern, "").length;

const SAMPLE_BYTES = 1 << 16;
const SURE = 50;

/** East Asian code pages use the same bytes, so only how common each character is tells them apart. */
function likeliestEastAsian(bytes: Uint8Array): string | undefined {
  const guesses = chardet.analyse(bytes.subarray(0, SAMPLE_BYTES));
  const [best, next] = guesses.filter(({ name }) => /^(GB18030|Big5|EUC-|Shift_JIS)/.test(name));
  return best && best.confidence > Math.max(SURE, next?.confidence ?? 0) ? best.name : undefined;
}

/**
 * The share of a text's pairs of bytes that are in a code page's block of common characters.
 * Another code page's text decodes too, but to rare ones.
 */
function shareOfCommon(bytes: Uint8Array, isCommon: (lead: number, trail: number) => boolean): number {
  let pairs = 0;
  let common = 0;
  for (let at = 0; at < Math.min(bytes.length, SAMPLE_BYTES); at++) {
    if (bytes[at]! < 0x80) continue;
    pairs++;
    if (isCommon(bytes[at]!, bytes[++at] ?? 0)) common++;
  }
  return common / pairs;
}

/** An accented capital and the letter after it can pass for one character, but then a Latin letter is beside it. */
const hasWordIn = (script: string, least: number, text: string) =>
  new RegExp(`(?<![A-Za-z])[${script}]{${least}}(?![A-Za-z])`).test(text);

const hasChineseHeader = (text: string) => /姓名|工号|部门|用户|角色|权限|状态/.test(text.slice(0, 2000));

/** With a tense first consonant, or a last one that names and Sino-Korean words never have. */
const ODD_SYLLABLE = /[ᄁᄄᄈᄊᄍᆩᆪᆬᆭᆰ-ᆶᆹ-ᆻᆽ-ᇂ]/;
const MOST_ODD = 0.4;

/** Chinese bytes can decode to Korean syllables, but to ones that are seldom written, and with no blanks between words. */
function hasUsualSyllables(text: string): boolean {
  const syllables = [...new Set(text.slice(0, SAMPLE_BYTES).match(/[가-힣]/g))];
  const odd = syllables.filter((one) => ODD_SYLLABLE.test(one.normalize("NFD")) && !"있없읽쓰".includes(one));
  return /[가-힣] [가-힣]/.test(text) || odd.length < 2 || odd.length <= MOST_ODD * syllables.length;
}

const LOOKS_RIGHT: Record<CodePage, (text: string, bytes: Uint8Array) => boolean> = {
  // Other scripts come out as runs of accents, UTF-8 as "Ã©", and other Latin code pages as signs inside words.
  "windows-1252": (text) => !/[^\0-\x7f\xa0]{4}|[ÂÃ][^\0-\x7fÀ-ÿ]|[£¥¦¨¯±³¹¼½¾]\p{L}|[°-¿]{2}/u.test(text),
  cp949: (text, bytes) =>
    hasWordIn("가-힣", 1, text) &&
    hasUsualSyllables(text) &&
    countOf(text, /[가-힣○×△●]/g) >= 0.9 * countOf(text, /[^\0-\x7f]/g) &&
    shareOfCommon(bytes, (lead, trail) => lead > 0xa0 && trail > 0xa0) >= 0.5 &&
    (likeliestEastAsian(bytes) ?? "EUC-KR") === "EUC-KR",
  shift_jis: (text, bytes) =>
    hasWordIn("ぁ-ヿ一-鿿", 2, text) && shareOfCommon(bytes, (lead) => lead >= 0x81 && lead <= 0x98) >= 0.8,
  gbk: (text, bytes) =>
    shareOfCommon(bytes, (lead, trail) => lead > 0xa0 && lead <= 0xd7 && trail > 0xa0) >= 0.9 &&
    (hasChineseHeader(text) || likeliestEastAsian(bytes) === "GB18030"),
};

/** A file's text: Unicode, or the one code page in which it makes sense. */
export function decodeFile(bytes: Uint8Array, { encoding }: ReadOptions, report: Report): string {
  const text = encoding ? decodeAs(bytes, encoding) : decodeDetected(bytes, report);
  if (text.includes("\0")) throw refusal("unreadable", "This is not a text file.");
  // Old DOS programs end a file with Ctrl-Z.
  return text.endsWith("\x1a") ? text.slice(0, -1) : text;
}

function decodeAs(bytes: Uint8Array, encoding: string): string {
  if (!iconv.encodingExists(encoding)) throw refusal("invalid", `There is no encoding ${quote(encoding)}.`);
  const text = iconv.decode(bytes, encoding);
  if (!text.includes(UNDECODED)) return text;
  throw errorAt("unreadable", text, text.indexOf(UNDECODED), `This is not valid ${encoding} text.`);
}

function decodeDetected(bytes: Uint8Array, report: Report): string {
  try {
    return decodeText(bytes);
  } catch (error) {
    const isMarkedUtf8 = bytes[0] === 0xef && bytes[1] === 0xbb;
    if (isMarkedUtf8 || encodingOf(bytes) !== "utf-8") throw error;
  }
  if (bytes.includes(0)) throw refusal("unreadable", "This is not a text file.");
  const readings = (Object.keys(CODE_PAGES) as CodePage[]).map((page) => ({ page, text: iconv.decode(bytes, page) }));
  const possible = readings.filter(({ text }) => !text.includes(UNDECODED));
  const fitting = possible.filter(({ page, text }) => LOOKS_RIGHT[page](text, bytes));
  // Windows-1252 takes almost any bytes, and a Chinese header is surer than a guess at Korean.
  const surer = fitting.filter(({ page, text }) => page === "shift_jis" || (page === "gbk" && hasChineseHeader(text)));
  const likely = surer.length > 0 ? surer : fitting;
  const offered = possible.length > 0 ? possible : readings;
  const firstOdd = bytes.findIndex((byte) => byte > 0x7f);
  const sampleOf = (text: string) => text.slice(Math.max(0, firstOdd - 8), firstOdd + 12).replace(/\s+/g, " ");
  if (likely.length === 1) {
    const { page, text } = likely[0]!;
    report.notes.push(`The text is not Unicode, and was read as ${CODE_PAGES[page]}: ${quote(sampleOf(text))}.`);
    return text;
  }
  report.ask(
    { path: "", ...positionFinder(readings[0]!.text)(firstOdd) },
    {
      option: "encoding",
      text: "The text is not UTF-8, and its encoding is not clear.",
      choices: Object.fromEntries(offered.map(({ page, text }) => [page, `${CODE_PAGES[page]}: ${sampleOf(text)}`])),
    },
  );
  throw report.error("unreadable");
}
