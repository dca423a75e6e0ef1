import type { TableKind } from "../kinds";
import { firstWideRow } from "./find-header";
import { fold, isKnownHeader, PLAIN_IDS, TOP_ROWS } from "./headers";
import { recogniseExport } from "./known-exports";
import { SHAPES } from "./layout";
import { matchHeaders } from "./match-headers";
import { listsOperations, operationInHeader } from "./matrix/operation-words";
import type { Row, Sheet } from "./sheet";
import { isNumbering } from "./side-columns";
import { statusFieldOf } from "./status-words";
import { isYesOrNo } from "./yes-no";

const SAMPLE_ROWS = 200;

/** What a table is most likely a list of. */
export function recogniseTable({ rows, format }: Sheet): TableKind {
  const top = rows.slice(0, TOP_ROWS).filter(({ cells }) => cells.length > 1);
  const known = top.map(({ cells }) => recogniseExport(cells)).find(Boolean);
  if (known) return known.kind;
  const wide = top[firstWideRow(top)];
  const header = top.find(({ cells }) => cells.some(isKnownHeader));
  const below = (row: Row) => rows.slice(0, SAMPLE_ROWS).filter(({ number }) => number > row.number);
  const byHeader = header && recogniseByHeader(header.cells, below(header));
  if (byHeader) return byHeader;
  if (wide && columnsOfMarks(wide.cells, below(wide)).length * 2 >= wide.cells.length && wide.cells.length > 2)
    return "matrix";
  return !header && (format === "space" || top.every(({ cells }) => cells.length === 2)) ? "pairs" : "users";
}

/** A column of ids has some 1s too. */
function holdsMarks(cells: string[], isMark: (cell: string) => boolean): boolean {
  const filled = cells.filter(Boolean);
  return filled.filter(isMark).length * 2 > filled.length && !filled.some((cell) => /^\d{2}/.test(cell));
}

function columnsOfMarks(headers: string[], rows: Row[]): string[] {
  const isMark = (cell: string) => isYesOrNo(cell) || listsOperations(cell) || /^[^\p{L}\p{N}]$/u.test(cell);
  return headers.filter((_, index) =>
    holdsMarks(
      rows.map((row) => row.cells[index] ?? ""),
      isMark,
    ),
  );
}

function recogniseByHeader(cells: string[], rows: Row[]): TableKind | undefined {
  const textsAt = (index: number) => rows.map((row) => row.cells[index] ?? "");
  const headers = cells.filter(Boolean);
  const found = (kind: TableKind) => matchHeaders(cells, kind);
  // In a matrix, "User" is a role, with marks below it.
  const isGridColumn = (index: number | undefined) =>
    index !== undefined && textsAt(index).every((text) => !/^\d/.test(text)) && holdsMarks(textsAt(index), isYesOrNo);
  const fits = (kind: TableKind) =>
    SHAPES[kind].required.every((field) => found(kind).has(field)) && !isGridColumn(found(kind).get("user"));
  const hasId = headers.some((header) => /^((object|resource).?)?id$/i.test(header));
  const isMarked = (index: number | undefined) => index !== undefined && holdsMarks(textsAt(index), isYesOrNo);
  const marked = columnsOfMarks(cells, rows).filter((header) => !statusFieldOf(header));
  const hasNames = found("users").has("name");

  // A staff list may have a column "role" or "type" too, but then it has names or more.
  if (found("objects").size === 2 && hasId && !hasNames && !found("grants").has("role")) return "objects";
  const isAll = (kind: TableKind) => fits(kind) && found(kind).size === headers.length;
  const isGrid = fits("grants") && isMarked(found("grants").get("type"));
  const exact = (["assignments", "grants", "pairs"] as const).find(isAll);
  if (exact && !isGrid) return exact;

  const userAt = found("assignments").get("user");
  const users = userAt === undefined ? [] : textsAt(userAt);
  const repeatsUsers = new Set(users).size < users.length * (hasNames ? 0.8 : 0.95);
  const isRowNumber = userAt !== undefined && hasId && isNumbering(cells[userAt]!, users);
  const hasEnd = found("assignments").has("through") || found("assignments").has("until");
  if (fits("assignments") && !isRowNumber && (repeatsUsers || (hasEnd && !hasNames))) return "assignments";
  if (fits("pairs") && repeatsUsers && !fits("grants")) return "pairs";

  const [first = ""] = headers;
  const startsWithAxis = matchHeaders([first], "matrix").size > 0;
  const hasPlainId = headers.some((header) => PLAIN_IDS.includes(fold(header)));
  const isMatrix = marked.length > 1 && (startsWithAxis || found("matrix").has("type"));
  if (fits("users") && !isMarked(found("users").get("id")) && !isMatrix && !(fits("grants") && !hasNames))
    if (hasPlainId || !startsWithAxis) return "users";
  const hasOperationsAcross = headers.filter(operationInHeader).length > 1;
  if (fits("grants") && !isGrid && !hasOperationsAcross && !marked.includes(cells[found("grants").get("type")!]!))
    return "grants";
  return found("matrix").has("role") || startsWithAxis || isMatrix ? "matrix" : undefined;
}
