import chardet from "chardet";
import iconv from "iconv-lite";
import { quote } from "../base/text/phrases";
import { decodeText, encodingOf } from "../policy/syntax/decode";
import { errorAt, positionFinder } from "../policy/syntax/positions";
import type { ReadOptions } from "./options";
import { refusal, type Report } from "./report";

// Node's own TextDecoder will not do: it reads Windows-1252 as Latin-1, and lacks most of CP949's syllables.

const CODE_PAGES = { "windows-1252": "Western European (Windows-1252)", cp949: "Korean (CP949)" };
type CodePage = keyof typeof CODE_PAGES;

const UNDECODED = "\ufffd";

const countOf = (text: string, pattern: RegExp) => text.length - text.replace(pattern, "").length;

/** Their code pages use the same bytes as Korean does, so only how common each character is tells them apart. */
function isRatherChineseOrJapanese(bytes: Uint8Array): boolean {
  const guesses = chardet.analyse(bytes.subarray(0, 1 << 16));
  const confidenceIn = (...names: string[]) => guesses.find(({ name }) => names.includes(name))?.confidence ?? 0;
  return confidenceIn("GB18030", "Big5", "EUC-JP", "Shift_JIS") > Math.max(50, confidenceIn("EUC-KR"));
}

const LOOKS_RIGHT: Record<CodePage, (text: string, bytes: Uint8Array) => boolean> = {
  // Other scripts come out as runs of accents, UTF-8 as "Ã©", and other Latin code pages as signs inside words.
  "windows-1252": (text) => !/[^\0-\x7f\xa0]{4}|[ÂÃ][^\0-\x7fÀ-ÿ]|[£¥¦¨¯±³¹¼½¾]\p{L}|[°-¿]{2}/u.test(text),
  // An accented capital and the letter after it can pass for one syllable, but then a Latin letter follows.
  cp949: (text, bytes) =>
    /(?<![A-Za-z])[가-힣](?![A-Za-z])/.test(text) &&
    countOf(text, /[가-힣]/g) >= 0.9 * countOf(text, /[^\0-\x7f]/g) &&
    !isRatherChineseOrJapanese(bytes),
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
  const likely = readings.filter(({ page, text }) => !text.includes(UNDECODED) && LOOKS_RIGHT[page](text, bytes));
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
      choices: Object.fromEntries(readings.map(({ page, text }) => [page, `${CODE_PAGES[page]}: ${sampleOf(text)}`])),
    },
  );
  throw report.error("unreadable");
}
