import { encodingOf } from "../policy/syntax/decode";
import type { ImportKind, InputFile } from "./kinds";
import { isWorkbook } from "./table/signature";

// Blanks before a mark stay within its line. Across lines, a file of empty ones would be gone through for each.
const CASBIN_MODEL = /^[^\S\r\n]*\[request_definition\]/m;

const SIGNS: [ImportKind, RegExp][] = [
  ["document", /^format:\s*\d|^[^\S\r\n]*\{\s*"?format"?\s*:/m],
  ["casbin", CASBIN_MODEL],
  ["gcp", /"includedPermissions"\s*:|^includedPermissions:|"name"\s*:\s*"roles\//m],
  ["keycloak", /"realm"\s*:\s*"/],
  ["abac", /^[^\S\r\n]*(userAttrib|resourceAttrib)\(/m],
  ["casbin", /^p,.*,.*,/m],
];

/** The marks looked for are all ASCII, so the code page does not matter. */
function startOf({ bytes }: InputFile): string {
  return isWorkbook(bytes) ? "" : new TextDecoder(encodingOf(bytes)).decode(bytes.subarray(0, 1 << 18));
}

export const isCasbinModel = (file: InputFile) => CASBIN_MODEL.test(startOf(file));

/** Undefined for what can only be a table. */
export function recogniseFiles(files: InputFile[]): ImportKind | undefined {
  const starts = files.map(startOf);
  const [kind] = SIGNS.find(([, sign]) => starts.some((start) => sign.test(start))) ?? [];
  return kind ?? (files.some(({ name }) => /\.(ya?ml|json)$/i.test(name)) ? "document" : undefined);
}
