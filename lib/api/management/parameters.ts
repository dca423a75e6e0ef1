import { Refusal } from "../../base/refusal";
import { isStorable } from "../../base/text/unicode";
import { FLAG, INSTANT, oneOf, TEXT, type Schema } from "../../policy/document/schemas";
import { parseInstant } from "../../rules/instant";

export const MOST_ITEMS = 1000;

const WHOLE = { type: "integer", minimum: 0 };

export const PARAMETERS = {
  limit: {
    schema: { ...WHOLE, minimum: 1, maximum: MOST_ITEMS },
    description: "How many items a page has. The default is 100.",
  },
  cursor: { schema: TEXT, description: "The nextCursor of the page before." },
  revision: { schema: WHOLE, description: "Reads the policy as it was at this revision." },
  at: { schema: INSTANT, description: "Reads the policy as it was at this instant, or judges today's at a later one." },
  draft: { schema: TEXT, description: "Works on this draft, and not on the live policy." },
  dryRun: { schema: FLAG, description: "Gives the impact preview, and changes nothing." },
  liftGuards: { schema: FLAG, description: "Confirms that guards may be lifted." },
  note: { schema: TEXT, description: "Why, for the history." },
  merge: { schema: FLAG, description: "Adds and overwrites, and removes nothing." },
  renameTo: { schema: TEXT, description: "Gives it this name or id. References and rules follow." },
  format: { schema: oneOf(["json", "yaml"]), description: "The default follows the Accept header, else JSON." },
  user: { schema: TEXT, description: "Only those of this user." },
  type: { schema: TEXT, description: "Only those on this object type." },
  object: { schema: TEXT, description: "Only what could reach the stored object with this id." },
  head: { schema: TEXT, description: "A head hash noted earlier, which must still be in the log." },
} satisfies Record<string, { schema: Schema; description: string }>;
export type Parameter = keyof typeof PARAMETERS;

export const PAGED: Parameter[] = ["limit", "cursor"];
export const VIEWED: Parameter[] = ["revision", "at", "draft"];
export const WRITTEN: Parameter[] = ["dryRun", "liftGuards", "note", "draft"];

function expectationOf(
  { type, format, enum: choices, minimum, maximum = 2 ** 31 - 1 }: Schema,
  value: string,
): string | undefined {
  if (type === "boolean") return value === "true" || value === "false" ? undefined : "true or false";
  if (type === "integer")
    return /^\d+$/.test(value) && Number(value) >= Number(minimum) && Number(value) <= Number(maximum)
      ? undefined
      : `a whole number from ${minimum} to ${maximum}`;
  if (Array.isArray(choices)) return choices.includes(value) ? undefined : choices.join(" or ");
  if (format === "date-time") return parseInstant(value) === undefined ? "an RFC 3339 instant" : undefined;
  return isStorable(value) ? undefined : "text without a NUL";
}

/** A misspelt dryRun must not turn into a real write, so unknown parameters and values are refused. */
export function checkQuery(query: URLSearchParams, taken: Parameter[] = []): void {
  for (const [name, value] of query) {
    if (!taken.includes(name as Parameter))
      throw new Refusal(
        "unreadable",
        `Unknown parameter ${JSON.stringify(name)}. This route takes ${taken.join(", ") || "none"}.`,
      );
    const expected =
      query.getAll(name).length > 1 ? "given once" : expectationOf(PARAMETERS[name as Parameter].schema, value);
    if (expected) throw new Refusal("unreadable", `${name} must be ${expected}.`);
  }
}
