import { errorAt } from "./positions";

/**
 * A file's bytes as text: UTF-8, or UTF-16 as Windows saves it.
 * A legacy code page is refused: only a reader that can say what it took it for may guess one.
 */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lossy = new TextDecoder(encoding).decode(bytes);
    const message = `This is not valid ${encoding.toUpperCase()} text. Save the file as UTF-8.`;
    throw errorAt("unreadable", lossy, Math.max(0, lossy.indexOf("\ufffd")), message);
  }
}

export function encodingOf([first, second]: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return "utf-8";
}
