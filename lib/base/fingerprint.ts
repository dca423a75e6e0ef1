import { orderlyJson } from "./json";

/** A short text that changes when the data does. It tells edits apart, and is no defence against forgery. */
export function fingerprint(data: unknown): string {
  const text = orderlyJson(data);
  // Two FNV-style passes with different multipliers, for 64 bits in all.
  let low = 0x811c9dc5;
  let high = text.length;
  for (let index = 0; index < text.length; index++) {
    low = Math.imul(low ^ text.charCodeAt(index), 0x01000193);
    high = Math.imul((high ^ (high >>> 15)) + text.charCodeAt(index), 0x5bd1e995);
  }
  return [low, high].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
}
