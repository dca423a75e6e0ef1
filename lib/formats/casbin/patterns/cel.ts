import { groupBy } from "../../../base/collections";
import { nfc } from "../../../base/text/unicode";
import type { TextTest } from "./text-test";

/** As an RE2 pattern. */
const LINE_BREAK = "[\\n\\r\\x{2028}\\x{2029}]";

function literal(text: string): string {
  const quoted = JSON.stringify(text);
  // NFC would join a mark to the last letter of an escape, such as the "n" of "\n".
  const escapeMark = (mark: string) => `\\U${mark.codePointAt(0)?.toString(16).padStart(8, "0")}`;
  return nfc(quoted) === quoted ? quoted : quoted.replace(/\p{M}/gu, escapeMark);
}

const anyOf = (terms: string[]) => (terms.length > 1 ? `(${terms.join(" || ")})` : terms.join(""));

/** The alternatives of a rule that holds when `attribute` passes any of the tests. */
function termsFor(attribute: string, tests: TextTest[]): string[] {
  const call = (method: string, text: string) => `${attribute}.${method}(${literal(text)})`;
  return [...groupBy(tests, ({ kind }) => kind)].flatMap(([kind, group]) => {
    const texts = group.map(({ text }) => text);
    if (kind === "equals") {
      const list = texts.map(literal).join(", ");
      return texts.length === 1 ? `${attribute} == ${list}` : `${attribute} in [${list}]`;
    }
    if (kind !== "lineStartsWith") return texts.map((text) => call(kind, text));
    const isOneLine = `!${call("matches", LINE_BREAK)}`;
    if (texts.includes("")) return isOneLine;
    return `${anyOf(texts.map((text) => call("startsWith", text)))} && ${isOneLine}`;
  });
}

/** A rule that holds when each attribute passes one of its tests. An attribute with no tests may be anything. */
export function ruleFor(testsByAttribute: Record<string, TextTest[]>): string | undefined {
  const parts = Object.entries(testsByAttribute)
    .map(([attribute, tests]) => termsFor(attribute, tests))
    .filter((terms) => terms.length > 0);
  return parts.length > 1 ? parts.map(anyOf).join(" && ") : parts[0]?.join(" || ");
}

/** No fewer characters than the test adds to a rule. */
export const lengthInRule = (attribute: string, test: TextTest) => termsFor(attribute, [test]).join("").length + 8;
