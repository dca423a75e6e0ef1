import type { TableKind } from "../kinds";
import { matchHeaders } from "./find-header";
import { isKnownHeader, TOP_ROWS } from "./headers";
import { fieldsOf, SHAPES } from "./layout";
import type { Sheet } from "./sheet";
import { parseMark } from "./values";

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
