import { isEmptyRecord, isRecord, type JsonObject } from "../base/json";
import { compareText, nfc } from "../base/text/unicode";
import { parseInstant } from "../rules/instant";
import { sameName } from "./schemas";
import { pathInWords, type Comparison, type Filter, type Operator, type Path } from "./syntax";

/** The form in which two texts that differ only in case are equal. Going through capitals also joins ß with ss, and ς with σ. */
export const foldCase = (text: string) => nfc(nfc(text).toUpperCase().toLowerCase());

/** The key under which a record has this attribute, in whatever case. */
export function keyIn(record: object, name: string): string | undefined {
  return Object.hasOwn(record, name) ? name : Object.keys(record).find((key) => sameName(key, name));
}

export function partOf(value: unknown, name: string): unknown {
  if (!isRecord(value)) return undefined;
  const key = keyIn(value, name);
  return key === undefined ? undefined : value[key];
}

/** All the values that a path leads to, with lists taken apart. */
export function valuesAt(resource: unknown, path: Path): unknown[] {
  let values = [resource];
  for (const { definition, filter } of path) {
    values = values.flatMap((value) => partOf(value, definition.name) ?? []);
    if (filter) values = values.filter((value) => passes(filter, value));
  }
  return values;
}

const isFilled = (value: unknown) => value !== "" && !isEmptyRecord(value);

const ORDER_TESTS: Partial<Record<Operator, (order: number) => boolean>> = {
  eq: (order) => order === 0,
  ne: (order) => order !== 0,
  gt: (order) => order > 0,
  ge: (order) => order >= 0,
  lt: (order) => order < 0,
  le: (order) => order <= 0,
};

function compareTexts({ compared, operator }: Comparison, held: string, given: string): boolean {
  const orderTest = ORDER_TESTS[operator];
  if (orderTest && compared.type === "dateTime")
    return orderTest((parseInstant(held) ?? NaN) - (parseInstant(given) ?? NaN));
  const comparable = compared.caseExact ? nfc : foldCase;
  const text = comparable(held);
  const wanted = comparable(given);
  if (orderTest) return orderTest(compareText(text, wanted));
  if (operator === "co") return text.includes(wanted);
  return operator === "sw" ? text.startsWith(wanted) : text.endsWith(wanted);
}

function compare(comparison: Comparison, held: unknown): boolean {
  const { operator, value } = comparison;
  if (typeof value === "string" && (typeof held === "string" || typeof held === "number"))
    return compareTexts(comparison, String(held), value);
  if (typeof value === "number" && typeof held === "number") return ORDER_TESTS[operator]?.(held - value) ?? false;
  return operator === "eq" ? held === value : operator === "ne" && held !== value;
}

/** An attribute with several values passes if any of them does. One with none is unequal to everything but null. */
export function passes(filter: Filter, resource: unknown): boolean {
  switch (filter.kind) {
    case "and":
      return filter.parts.every((part) => passes(part, resource));
    case "or":
      return filter.parts.some((part) => passes(part, resource));
    case "not":
      return !passes(filter.part, resource);
    case "present":
      return valuesAt(resource, filter.path).some(isFilled);
    case "compare": {
      const values = valuesAt(resource, filter.path);
      return (values.length > 0 ? values : [null]).some((held) => compare(filter, held));
    }
  }
}

/** Stored names may differ only in case. A look-up of one of them then finds that one alone. */
export function withExactMatchWinning(filter: Filter, name: string, passing: JsonObject[]): JsonObject[] {
  const isLookUp = filter.kind === "compare" && filter.operator === "eq" && pathInWords(filter.path) === name;
  const exact = isLookUp ? passing.filter((resource) => nfc(String(resource[name])) === nfc(String(filter.value))) : [];
  return exact.length > 0 ? exact : passing;
}
