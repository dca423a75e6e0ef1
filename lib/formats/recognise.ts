import { encodingOf } from "../policy/syntax/decode";
import type { ImportKind, InputFile, TableKind } from "./kinds";
import { matchHeaders } from "./table/find-header";
import { isKnownHeader, TOP_ROWS } from "./table/headers";
import { fieldsOf, SHAPES } from "./table/layout";
import type { Sheet } from "./table/sheet";
import { isWorkbook } from "./table/signature";
import { parseMark } from "./table/values";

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

export function recogniseTable({ rows, format }: Sheet): TableKind {
  const top = rows.slice(0, TOP_ROWS).filter(({ cells }) => cells.length > 1);
  const at = top.findIndex(({ cells }) => cells.some(isKnownHeader));
  const headers = top[at]?.cells.filter(Boolean);
  if (!headers) return format === "space" || top.every(({ cells }) => cells.length === 2) ? "pairs" : "users";
  const found = (kind: TableKind) => matchHeaders(headers, fieldsOf(kind));
  const fits = (kind: TableKind) => SHAPES[kind].required.every((field) => found(kind).has(field));
  // A staff list may have a column "role" or "type" too, but then it has names or more.
  const isAll = (kind: TableKind) => fits(kind) && found(kind).size === headers.length;
  if (
    found("objects").size === 2 &&
    headers.some((header) => /^((object|resource).?)?id$/i.test(header)) &&
    !found("users").has("name")
  )
    return "objects";
  const exact = (["assignments", "grants", "pairs"] as const).find(isAll);
  if (exact) return exact;
  const hasMarks = top.slice(at + 1).some(({ cells }) => cells.slice(1).some((cell) => parseMark(cell)));
  if (fits("users")) return "users";
  if (fits("grants") && !hasMarks) return "grants";
  return found("matrix").has("role") || matchHeaders(headers.slice(0, 1), ["type"]).size > 0 ? "matrix" : "users";
}
