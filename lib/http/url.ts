import { Refusal } from "../base/refusal";
import { isStorable, nfc } from "../base/text/unicode";

export function splitUrl(url = "/"): [path: string, query: string] {
  const mark = url.indexOf("?");
  return mark < 0 ? [url, ""] : [url.slice(0, mark), url.slice(mark + 1)];
}

/** A path is split before it is decoded, so that a name may hold a slash. */
export function decodeSegment(segment: string): string {
  try {
    const name = decodeURIComponent(segment);
    if (isStorable(name)) return nfc(name);
  } catch {
    // It gets the same answer as a NUL.
  }
  throw new Refusal("unreadable", "The path holds a broken escape or a NUL character.");
}
