import type { InputFile } from "../formats/kinds";
import { isWorkbook } from "../formats/table/signature";

export const lengthOf = (files: InputFile[]) => files.reduce((sum, { bytes }) => sum + bytes.length, 0);

const SPACE = 0x20;

function* bytesAfter(bytes: Uint8Array, sign: string): Iterable<number | undefined> {
  const code = sign.charCodeAt(0);
  for (let at = bytes.indexOf(code); at >= 0; at = bytes.indexOf(code, at + 1)) yield bytes[at + 1];
}

/** A YAML alias, *name, needs an anchor, &name. The first byte of the name is enough to clear most files. */
function mayHaveAliases(bytes: Uint8Array): boolean {
  const anchors = new Set(bytesAfter(bytes, "&"));
  return [...new Set(bytesAfter(bytes, "*"))].some((first) => first !== SPACE && anchors.has(first));
}

/** Whether a small file may hold much more than its length says. */
export const mayExpand = ({ bytes }: InputFile) => isWorkbook(bytes) || mayHaveAliases(bytes);
