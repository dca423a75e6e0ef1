import { Util } from "casbin";
import { expect, test } from "vitest";
import { patternTest } from "../../lib/formats/casbin/patterns/functions";
import { isUnsupportedPattern } from "../../lib/formats/casbin/patterns/unsupported";
import { forSeeds } from "../support/random";

const PATH_PIECES = [
  "/",
  "/",
  "/",
  "a",
  "b",
  "/a",
  "/b",
  "/*",
  "*",
  ".",
  "/:id",
  ":x",
  "/{id}",
  "/{x}",
  "{y}",
  "?",
  "|",
];
const GLOB_PIECES = [
  "/",
  "/",
  "a",
  "b",
  "/a",
  "*",
  "/*",
  "/**",
  "**",
  "**/",
  "?",
  ".",
  "{a,b}",
  "{,/b}",
  "{a}",
  "[ab]",
  "[!a]",
];
const REGEX_PIECES = [
  ...["a", "b", "/", ".", ".*", ".+", "^", "$", "|", "?", "*", "+?", "{2}", "{01,}", "{", "}", "]", "-", "é", "😀"],
  ...["(a|b)", "(?:a/)", "(.)", "()", "[^/]", "[^/]+", "[a-b.]", "[\\d-a]", "[^]", "[]", "[^\\x80-\\uffff]+", "[--/]"],
  ...["\\d", "\\w+", "\\W", "\\s", "\\S+", "\\b", "\\B", "\\.", "\\/", "\\n", "\\x61", "\\1", "(?!a)", "\\z"],
];
const VALUE_PIECES = ["/", "/", "/", "a", "a", "b", "/a", "/b", "/a", ".", "1", "?", ":", "{a}", "-"];
const ODD_PIECES = ["\n", "\r", "\u2028", "\u00a0", "\v", "😀", "é", "*", "{", "]"];

const FUNCTIONS = [
  ["keyMatch", Util.keyMatchFunc, PATH_PIECES],
  ["keyMatch2", Util.keyMatch2Func, PATH_PIECES],
  ["keyMatch3", Util.keyMatch3Func, PATH_PIECES],
  ["keyMatch4", Util.keyMatch4Func, PATH_PIECES],
  ["keyMatch5", Util.keyMatch5Func, PATH_PIECES],
  ["globMatch", Util.globMatch, GLOB_PIECES],
  ["regexMatch", Util.regexMatchFunc, REGEX_PIECES],
];

function translated(name, pattern) {
  try {
    return patternTest(name, pattern);
  } catch (error) {
    if (isUnsupportedPattern(error)) return undefined;
    throw error;
  }
}

test.each(FUNCTIONS)("a translated %s pattern matches what Casbin's does", (name, matchesInCasbin, pieces) => {
  let matched = 0;
  forSeeds(400, ({ pick, below, chance, times }) => {
    const written = times(1 + below(5), () => pick(pieces));
    const pattern = written.join("");
    const ours = translated(name, pattern);
    if (!ours) return;
    const filler = () => times(below(3), () => pick(chance(0.15) ? ODD_PIECES : VALUE_PIECES)).join("");
    const nearMiss = () => written.map((piece) => (/^[/ab.]+$/.test(piece) && chance(0.9) ? piece : filler())).join("");
    const values = times(24, () => (chance(0.2) ? filler() : "") + nearMiss() + (chance(0.3) ? filler() : ""));
    const differing = values.filter((value) => {
      const expected = matchesInCasbin(value, pattern);
      if (expected) matched++;
      // To JavaScript an emoji is two characters, and there we may match less.
      return ours.passes(value) !== expected && !(expected && value.includes("😀"));
    });
    expect(differing, `${pattern} as ${ours.kind} ${ours.text}`).toEqual([]);
  });
  expect(matched).toBeGreaterThan(200);
});
