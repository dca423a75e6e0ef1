import { isUtf8 } from "node:buffer";
import { Refusal } from "../base/refusal";
import { messageOf } from "../base/text/phrases";

export function decodeJsonBody(body: Buffer): string {
  if (body.length === 0) throw new Refusal("unreadable", "The body is empty. Send a JSON object.");
  if (!isUtf8(body)) throw new Refusal("unreadable", "The body is not valid UTF-8.");
  const text = body.toString();
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

export function parseJsonText(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Refusal("unreadable", `The body is not valid JSON: ${messageOf(error)}.`);
  }
}

export const parseJsonBody = (body: Buffer) => parseJsonText(decodeJsonBody(body));
