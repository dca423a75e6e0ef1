import { nfc } from "../../../base/text/unicode";
import { globTest } from "./glob";
import { regexTest } from "./regex-test";
import { equalTo, hasLineBreak, plainTest, type TextTest } from "./text-test";
import { unsupportedPattern } from "./unsupported";

// keyMatch2 to 5 rewrite a path into a regular expression and escape nothing, so "." and "|" keep their power.

interface Placeholder {
  /** While the path has this, Casbin rewrites its last placeholder. */
  sign: string;
  /** Captures what comes before the last placeholder. */
  last: RegExp;
}

const COLON: Placeholder = { sign: "/:", last: /^(.*):[^/]+/ };
const BRACES: Placeholder = { sign: "/{", last: /^(.*)\{[^/]+\}/ };

function sourceOfPath(path: string, { sign, last }: Placeholder, segment = "[^/]+"): string {
  let source = path.replaceAll("/*", "/.*");
  while (source.includes(sign)) {
    if (!last.test(source)) throw unsupportedPattern("has an unfinished placeholder, on which Casbin hangs");
    source = source.replace(last, `$1${segment}`);
  }
  return `^${source}$`;
}

/** All after the first "*" is ignored. */
function keyMatch(pattern: string): TextTest {
  const star = pattern.indexOf("*");
  return star < 0 ? equalTo(pattern) : plainTest("startsWith", pattern.slice(0, star), pattern);
}

function keyMatch4(pattern: string): TextTest {
  const placeholders = pattern.match(/(?<=\/)\{[^/{}]+\}/g) ?? [];
  const rest = pattern.replace(/\/\{[^/{}]+\}/g, "/");
  // Casbin fails unless the placeholders are the only groups.
  if (/[{}(]/.test(rest)) throw unsupportedPattern("has parentheses, or braces that do not start a segment");
  if (new Set(placeholders).size < placeholders.length)
    throw unsupportedPattern("asks that two segments be equal, which no rule can test");
  return regexTest(sourceOfPath(pattern, BRACES, "([^/]+)"), pattern);
}

const FUNCTIONS = {
  keyMatch,
  keyMatch2: (pattern: string) => regexTest(pattern === "*" ? "^.*$" : sourceOfPath(pattern, COLON), pattern),
  keyMatch3: (pattern: string) => regexTest(sourceOfPath(pattern, BRACES), pattern),
  keyMatch4,
  keyMatch5: (pattern: string) => regexTest(sourceOfPath(pattern, BRACES), pattern, { ignoresQuery: true }),
  regexMatch: (pattern: string) => regexTest(pattern, pattern),
  globMatch: globTest,
};

export type PatternFunction = keyof typeof FUNCTIONS;

export const isPatternFunction = (name: string): name is PatternFunction => Object.hasOwn(FUNCTIONS, name);

/** What one of Casbin's functions asks of a value. Throws where no rule of ours can ask the same. */
export function patternTest(name: PatternFunction, pattern: string): TextTest {
  if (hasLineBreak(pattern)) throw unsupportedPattern("has a line break");
  const test = FUNCTIONS[name](pattern);
  if (test.kind === "equals") return equalTo(nfc(test.text));
  if (nfc(pattern) !== pattern || nfc(test.text) !== test.text)
    throw unsupportedPattern("is not in Unicode's composed form (NFC), in which all text is compared here");
  return test;
}
