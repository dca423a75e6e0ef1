import { firstWhere } from "../../base/collections";
import { Refusal } from "../../base/refusal";
import { compareText } from "../../base/text/unicode";

// A cursor holds the last key that was sent, so that a change between pages neither repeats nor skips what stays.

export const encodeCursor = (parts: string[]) => Buffer.from(JSON.stringify(parts)).toString("base64url");

export function decodeCursor(cursor: string, name: string): string[] {
  try {
    const parts = JSON.parse(Buffer.from(cursor, "base64url").toString());
    if (parts.length > 0 && parts.every((part: unknown) => typeof part === "string")) return parts;
  } catch {
    // It gets the same answer as any other text that is not ours.
  }
  throw new Refusal("unreadable", `${name} is not one that this server gave.`);
}

/** The index of the first item past a key, in a list that is sorted by key. */
export function firstAfter<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => string,
  after: string | undefined,
): number {
  return after === undefined ? 0 : firstWhere(items, (item) => compareText(keyOf(item), after) > 0);
}
