// The log's notes on what the directory did. They name the attributes that changed, and keep most values out,
// since the log can never be erased.
import { isRecord, own, sameData, type JsonObject } from "../base/json";
import { count, joinFew, joinWords, quote } from "../base/text/phrases";
import { isExtension } from "./schemas";

const MOST_NAMED = 12;
/** These tell who someone is, so an auditor needs their values. */
const IDENTIFYING = ["userName", "externalId", "displayName"];

function flattened(resource: JsonObject): JsonObject {
  const entries = Object.entries(resource).flatMap(([name, value]) =>
    isExtension(name) && isRecord(value) ? Object.entries(value) : [[name, value] as const],
  );
  return Object.fromEntries(entries);
}

/** Such as: `title and userName (to "ada")`. Empty where nothing differs. */
export function changedAttributesInWords(before: JsonObject, after: JsonObject): string {
  const was = flattened(before);
  const is = flattened(after);
  const changed = Object.keys({ ...was, ...is }).filter((name) => !sameData(own(was, name), own(is, name)));
  const words = changed.map((name) => {
    const value = own(is, name);
    const label = /^\w{1,40}$/.test(name) ? name : quote(name);
    return IDENTIFYING.includes(name) && typeof value === "string" ? `${label} (to ${quote(value)})` : label;
  });
  return joinFew(words, MOST_NAMED);
}

const MOST_MEMBERS_NAMED = 3;

/** A sentence for those who joined, and one for those who left. */
export function memberChangesInWords(group: string, changes: { joined: string[]; left: string[] }): string[] {
  const some = (ids: string[]) =>
    ids.length > MOST_MEMBERS_NAMED ? count(ids.length, "user") : joinWords(ids.map(quote));
  return Object.entries(changes).flatMap(([verb, ids]) =>
    ids.length > 0 ? `${some(ids)} ${verb} ${quote(group)}.` : [],
  );
}
