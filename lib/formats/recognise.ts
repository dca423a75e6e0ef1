import { formatOf, isSupported, startOf } from "./identify";
import type { ImportKind, InputFile } from "./kinds";

// Blanks before a mark stay within its line. Across lines, a file of empty ones would be gone through for each.
const CASBIN_MODEL = /^[^\S\r\n]*\[request_definition\]/m;

/** For files whose structure does not say what they are, such as damaged ones. */
const SIGNS: [ImportKind, RegExp][] = [
  ["document", /^format:\s*\d|^[^\S\r\n]*\{\s*"?format"?\s*:/m],
  ["casbin", CASBIN_MODEL],
  ["gcp", /"includedPermissions"\s*:|^includedPermissions:|"name"\s*:\s*"roles\//m],
  ["keycloak", /"realm"\s*:\s*"/],
  ["abac", /^[^\S\r\n]*(userAttrib|resourceAttrib)\(/m],
  ["casbin", /^p,.*,.*,/m],
];

export const isCasbinModel = (file: InputFile) => CASBIN_MODEL.test(startOf(file));

/** Undefined for what can only be a table, or is in a format that is not supported. */
export function recogniseFiles(files: InputFile[]): ImportKind | undefined {
  const starts = files.map(startOf);
  for (const start of starts) {
    const format = formatOf(start);
    if (format) return isSupported(format) ? format : undefined;
  }
  const [kind] = SIGNS.find(([, sign]) => starts.some((start) => sign.test(start))) ?? [];
  return kind ?? (files.some(({ name }) => /\.(ya?ml|json)$/i.test(name)) ? "document" : undefined);
}
