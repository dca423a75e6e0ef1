import { RE2JS } from "re2js";
import { formatNumber } from "../../../base/text/phrases";
import { LONGEST_PATTERN } from "../../../rules/functions";
import { LINE_BREAKS } from "./char-sets";
import { unsupportedPattern } from "./unsupported";

/** "lineStartsWith" also asks that the text has no line break, as "^/api/.*$" does. */
export type PlainKind = "equals" | "startsWith" | "lineStartsWith" | "endsWith" | "contains";

/** What one comparison asks of one part of a request, in terms that a rule of ours has. */
export interface TextTest {
  kind: PlainKind | "matches";
  /** What is compared with. For "matches", an RE2 pattern. */
  text: string;
  /** As it stands in Casbin's files. */
  written: string;
  /** The values that it spells out. */
  names: string[];
  passes(value: string): boolean;
}

const LINE_BREAK = new RegExp(`[${LINE_BREAKS}]`);

export const hasLineBreak = (text: string) => LINE_BREAK.test(text);

const COMPARISONS: Record<PlainKind, (value: string, text: string) => boolean> = {
  equals: (value, text) => value === text,
  startsWith: (value, text) => value.startsWith(text),
  lineStartsWith: (value, text) => value.startsWith(text) && !hasLineBreak(value),
  endsWith: (value, text) => value.endsWith(text),
  contains: (value, text) => value.includes(text),
};

export function plainTest(kind: PlainKind, text: string, written: string, names: string[] = []): TextTest {
  return { kind, text, written, names, passes: (value) => COMPARISONS[kind](value, text) };
}

export const equalTo = (text: string) => plainTest("equals", text, text, [text]);

export function re2Test(pattern: string, written: string, names: string[]): TextTest {
  if (pattern.length > LONGEST_PATTERN)
    throw unsupportedPattern(`needs more than the ${formatNumber(LONGEST_PATTERN)} characters that a pattern may have`);
  try {
    const compiled = RE2JS.compile(pattern);
    return { kind: "matches", text: pattern, written, names, passes: (value) => compiled.test(value) };
  } catch {
    throw unsupportedPattern("repeats more often than RE2 allows");
  }
}

export const passesEverything = ({ kind, text }: TextTest) =>
  text === "" && (kind === "startsWith" || kind === "endsWith" || kind === "contains");
