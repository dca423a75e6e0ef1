import { regexTest } from "./regex-test";
import type { TextTest } from "./text-test";
import { unsupportedPattern } from "./unsupported";

// Casbin gives globs to minimatch. There no wildcard matches the dot that starts a segment,
// several slashes are as one, and a path may end with a slash that the glob does not have.

const ANY_SEGMENT = "[^/.][^/]*";
const TOKEN = /\*+|\[[^\]]*\]|./gsu;
const MOST_ALTERNATIVES = 64;

const UNSUPPORTED: [RegExp, string][] = [
  [/^[!#]/, "is a negation or a comment to globMatch"],
  [/\\/, "has a backslash"],
  [/[?*+@!]\(/, "has an extended glob"],
  [/\[(?![!^]?(\w(-\w)?)+\])/, "has brackets around more than letters, digits and their ranges"],
  [/(^|\/)(\.\.(\/|$)|\.\.?[*?[])/, 'has a segment that may be ".."'],
];

export function globTest(written: string): TextTest {
  // Casbin drops the star of a leading "*/".
  const globs = expandBraces(written.replace(/^\*\//, "/"));
  const source = globs.map((glob) => `^${sourceOfGlob(glob)}$`).join("|");
  return { ...regexTest(source, written), names: globs.filter((glob) => !/[*?[]/.test(glob)) };
}

function expandBraces(glob: string): string[] {
  let globs = [""];
  for (const part of glob.split(/((?<!\$)\{[^{}]+\})/)) {
    const inside = /^\{([^{}]+)\}$/.exec(part)?.[1];
    const isSimple = inside === undefined ? !/[{}]/.test(part) : !inside.includes("..");
    if (!isSimple) throw unsupportedPattern("has braces around more than a list");
    const choices = inside?.includes(",") ? inside.split(",") : [part];
    globs = globs.flatMap((start) => choices.map((choice) => start + choice));
    if (globs.length > MOST_ALTERNATIVES) throw unsupportedPattern(`has more than ${MOST_ALTERNATIVES} alternatives`);
  }
  return globs.length > 1 ? globs.filter((expanded) => expanded !== "") : globs;
}

function sourceOfGlob(glob: string): string {
  const [, reason] = UNSUPPORTED.find(([sign]) => sign.test(glob)) ?? [];
  if (reason) throw unsupportedPattern(reason);
  const segments = glob.split(/\/+/).filter((segment, index, all) => segment !== "**" || all[index - 1] !== "**");
  const globstars = segments.filter((segment) => segment === "**").length;
  // Here minimatch misses paths that it should match, and so a translation would allow more.
  if (globstars > 2 || (globstars === 2 && glob.includes("/."))) throw unsupportedPattern('has "**" too often');

  const sources = segments.map((segment, index) => {
    const isLast = index === segments.length - 1;
    if (segment === "**") return `${index === 0 ? "/*" : ""}(${ANY_SEGMENT}/+)*${isLast ? `(${ANY_SEGMENT})?` : ""}`;
    if (!isLast) return `${sourceOfSegment(segment)}/+`;
    return segment === "" ? "" : `${sourceOfSegment(segment)}/*`;
  });
  return sources.join("");
}

function sourceOfSegment(segment: string): string {
  const tokens = segment.match(TOKEN) ?? [];
  return /^[*?[]/.test(segment) ? sourceWithNoLeadingDot(tokens) : sourceOfTokens(tokens);
}

function sourceWithNoLeadingDot([first = "", ...rest]: string[]): string {
  const after = sourceOfTokens(rest);
  if (!first.startsWith("*")) return sourceOfTokens([first]).replace("[^/", "[^/.") + after;
  const mayBeEmpty = rest.length > 0 && rest[0] !== ".";
  return mayBeEmpty ? `(${ANY_SEGMENT}${after}|${sourceWithNoLeadingDot(rest)})` : ANY_SEGMENT + after;
}

function sourceOfTokens(tokens: string[]): string {
  const sources = tokens.map((token) => {
    if (token.startsWith("*")) return "[^/]*";
    if (token === "?") return "[^/]";
    if (token.startsWith("[")) return token.replace(/^\[[!^]/, "[^/");
    return token.replace(/[$^.|+(){}\]]/, "\\$&");
  });
  return sources.join("");
}
