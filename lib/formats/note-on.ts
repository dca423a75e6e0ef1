import { joinFew, quote } from "../base/text/phrases";

/** A note that names the first few things it is about, or no note if there are none. */
export function noteOn(statement: string, names: Iterable<string>): string[] {
  const quoted = [...new Set(names)].map(quote);
  return quoted.length > 0 ? [`${statement}: ${joinFew(quoted)}.`] : [];
}
