// What a filter allows us to leave unread. The filter itself is still applied to whatever is read.
import { MEMBERS } from "./schemas";
import { pathInWords, type Filter } from "./syntax";

function allOf<Item>(lists: (Item[] | undefined)[]): Item[] | undefined {
  return lists.every((list) => list !== undefined) ? lists.flat() : undefined;
}

export interface Equality {
  attribute: string;
  value: string;
}

export const valuesOf = (equalities: Equality[], wanted: string) =>
  equalities.filter(({ attribute }) => attribute === wanted).map(({ value }) => value);

/** Whatever passes the filter meets one of these equalities. Undefined where these attributes do not pin it down. */
export function equalitiesIn(filter: Filter, attributes: readonly string[], prefix = ""): Equality[] | undefined {
  if ("parts" in filter) {
    const ofParts = filter.parts.map((part) => equalitiesIn(part, attributes, prefix));
    return filter.kind === "or" ? allOf(ofParts) : ofParts.find(Boolean);
  }
  if (filter.kind === "not") return undefined;
  const attribute = prefix + pathInWords(filter.path);
  if (filter.kind === "present") {
    const inner = filter.path.at(-1)?.filter;
    return inner && equalitiesIn(inner, attributes, `${attribute}.`);
  }
  const { operator, value } = filter;
  const isEquality = operator === "eq" && typeof value === "string" && attributes.includes(attribute);
  return isEquality ? [{ attribute, value }] : undefined;
}

/** The ids of the only members that can pass a filter inside `members[…]`. Undefined if any might. */
export const idsPassing = (filter: Filter) => equalitiesIn(filter, ["value"])?.map(({ value }) => value);

/** The ids of the only members that a filter of groups depends on. Undefined if it may depend on all. */
export function membersAskedAbout(filter: Filter): string[] | undefined {
  if ("parts" in filter) return allOf(filter.parts.map(membersAskedAbout));
  if (filter.kind === "not") return membersAskedAbout(filter.part);
  const [first] = filter.path;
  if (first?.definition !== MEMBERS) return [];
  if (first.filter) return idsPassing(first.filter);
  return equalitiesIn(filter, ["members.value"])?.map(({ value }) => value);
}
