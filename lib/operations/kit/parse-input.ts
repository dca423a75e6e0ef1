import { z } from "zod";
import { joinWords, quote } from "../../base/text/phrases";
import { Faults, type Path } from "../../policy/problems";
import { describeSent } from "../../rules/attributes";

const TYPES_IN_WORDS: Record<string, string> = {
  string: "text in quotes",
  boolean: "true or false",
  int: "a whole number",
  number: "a number",
  array: "a list, such as [a, b]",
  object: "a mapping of keys to values",
};

/** In the words of the policy document's own reader. Undefined leaves the schema's message. */
function messageFor(issue: z.core.$ZodRawIssue): string | undefined {
  const found = issue.input === null ? "nothing" : describeSent(issue.input);
  if (issue.input === undefined) return `${quote(String(issue.path?.at(-1) ?? "The body"))} is missing.`;
  if (issue.code === "invalid_type")
    return `Expected ${TYPES_IN_WORDS[issue.expected] ?? issue.expected}, but found ${found}.`;
  if (issue.code === "invalid_value")
    return `Expected ${joinWords(issue.values.map(String), "or")}, but found ${found}.`;
  return undefined;
}

/** Throws a PolicyError that gives the path of every fault. */
export function parseInput<Schema extends z.ZodType>(schema: Schema, given: unknown): z.output<Schema> {
  const result = schema.safeParse(given, { error: messageFor });
  if (result.success) return result.data;
  const faults = new Faults();
  const known = schema instanceof z.ZodObject ? Object.keys(schema.shape) : [];
  for (const issue of result.error.issues) {
    const path = issue.path as Path;
    if (issue.code !== "unrecognized_keys") {
      faults.add({ path, message: issue.message });
      continue;
    }
    for (const key of issue.keys) {
      const hint = faults.suggest(key, () => known) || ` The keys here are ${joinWords(known)}.`;
      faults.add({ path: [...path, key], message: `Unknown key ${quote(key)}.${path.length === 0 ? hint : ""}` });
    }
  }
  throw faults.toError();
}
