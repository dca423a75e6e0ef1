import { oneShortLine } from "../../base/text/phrases";

/** One message in plain text, sent to each address apart. */
export interface Letter {
  to: string[];
  subject: string;
  paragraphs: string[];
  /** Of the page that it is about. */
  path: string;
}

/** Someone's own words, set off so that no line of them can pass for ours. */
export const quoted = (text: string) =>
  text
    .split(/[\r\n\u0085\u2028\u2029]+/)
    .map((line) => `> ${line}`)
    .join("\n");

/** A sentence of ours with names in it, none of which may start a line. */
export const sentence = oneShortLine;
