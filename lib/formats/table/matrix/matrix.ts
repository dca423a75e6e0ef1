import { quote } from "../../../base/text/phrases";
import { joinKey } from "../../../policy/model";
import type { Outcomes } from "../../kinds";
import { flag, WHOLE_FILE } from "../../report";
import { RoleBook } from "../../role-book";
import { outcomesOfGrants } from "../edit-policy";
import { DEFAULT_OPERATION, readLabel, type Label } from "../labels";
import type { Column } from "../layout";
import type { Row } from "../sheet";
import type { Table, Tallied } from "../table";
import { Footnotes } from "./footnotes";
import { Marks } from "./marks";
import { operationInHeader } from "./operation-words";

/** What a row or a column of the grid stands for. A cell has its row's and its column's together. */
interface Side {
  role?: string;
  labels?: Label[];
  operation?: string;
  /** A footnote's, which then bears on each of its marks. */
  sign: string;
}

/** Roles down the side and permissions along the top, or the other way round. */
export function importMatrix(table: Table): Outcomes {
  if (!table.column("role") && !table.column("type")) {
    table.failMissing("role", flag("column", "1=type"));
    throw table.report.error();
  }
  const footnotes = new Footnotes(table.remarks);
  const grid = table.others().filter(({ header, isInQuestion }) => header && !isInQuestion);
  if (grid.length === 0) {
    table.report.fail(WHOLE_FILE, "No column has marks. This may be a list of grants.", {
      flags: flag("from", "grants"),
    });
    throw table.report.error();
  }
  const columns = grid.map((column) => ({ column, ...sideOfColumn(table, column, grid, footnotes) }));
  const rows = sidesOfRows(table, grid, footnotes);
  const markAt = (row: Side & { row: Row }, column: Side & { column: Column }) => {
    const text = table.text(row.row, column.column);
    return text && (row.sign || column.sign) && !footnotes.signIn(text) ? text + (row.sign || column.sign) : text;
  };

  const tally = new Map<string, Tallied>();
  const cells = rows.flatMap((row) => columns.map((column) => ({ row, column, text: markAt(row, column) })));
  for (const { row, column, text } of cells)
    tally.set(text, { cells: (tally.get(text)?.cells ?? 0) + 1, row: row.row, column: column.column });
  const marks = new Marks(table, tally, footnotes);

  const book = new RoleBook();
  const seen = new Map<string, string>();
  for (const { row, column, text } of cells) {
    const role = book.role(row.role ?? column.role!);
    for (const [type, operation = column.operation] of row.labels ?? column.labels ?? []) {
      const mark = marks.read(text, row.row, column.column, [type, operation]);
      for (const granted of mark === true ? [operation ?? DEFAULT_OPERATION] : mark || []) role.grant(type, granted);

      // Two permissions of one name would become one, which everyone with either would get.
      const key = joinKey(role.name, type, operation ?? "", row.role ? `${row.row.number}` : "");
      if (!Array.isArray(mark) && (seen.get(key) ?? `${mark}`) !== `${mark}`) {
        const name = quote([type, operation].filter(Boolean).join(": "));
        table.fail(
          row.row,
          column.column,
          `${name} is given twice, with different marks. Give each a name of its own.`,
        );
      }
      if (!Array.isArray(mark)) seen.set(key, `${mark}`);
    }
  }
  marks.explain();
  return outcomesOfGrants(book, table.base, table.report);
}

function withoutSign(text: string, footnotes: Footnotes): [name: string, sign: string] {
  const sign = text.length > 1 ? footnotes.signIn(text) : "";
  return [text.slice(0, text.length - sign.length).trim(), sign];
}

function sideOfColumn(table: Table, { header, parts }: Column, grid: Column[], footnotes: Footnotes): Side {
  const [name, sign] = withoutSign(parts?.[1] ?? header, footnotes);
  const group = parts?.[0];
  if (table.column("role") && table.column("type")) return { operation: operationInHeader(name) ?? name, sign };
  if (table.column("role")) return { labels: [group ? [group, name] : readLabel(name, table.base)], sign };
  // Above roles, a group is only a heading. Above the same names again and again, it is the role.
  const lower = grid.flatMap((column) => column.parts?.[1] ?? []);
  const areOperations = new Set(lower).size < lower.length || lower.every(operationInHeader);
  if (!group || !areOperations) return { role: name, sign };
  return table.column("operation") ? { role: header, sign } : { role: group, operation: name, sign };
}

function sidesOfRows(table: Table, grid: Column[], footnotes: Footnotes): (Side & { row: Row })[] {
  const [role, type, operation] = [table.column("role"), table.column("type"), table.column("operation")];
  const hasMarks = ({ cells }: Row) => grid.some(({ index }) => cells[index]);
  const axes = [role, type, operation].filter((column) => column !== undefined);
  const rows = withMergedCells(table.rows, axes.slice(0, -1));
  const names = rows.filter(hasMarks).map(({ cells }) => cells[axes.at(-1)!.index]);
  // Then a row without marks is a heading, under which "View" is another permission each time.
  const headingsAreTypes = !role && !operation && new Set(names).size < names.length;

  let heading: string | undefined;
  return rows.flatMap((row) => {
    const isHeading =
      !hasMarks(row) && (row.isHeading || headingsAreTypes || axes.some(({ index }) => !row.cells[index]));
    if (isHeading) heading = row.cells.find(Boolean);
    if (isHeading) return [];
    let sign = "";
    const namesIn = (field: "role" | "type" | "operation", isList: boolean) =>
      (isList ? table.names(row, field) : [table.name(row, field) ?? []].flat()).map((text) => {
        const [name, own] = withoutSign(text, footnotes);
        sign ||= own;
        return name;
      });
    const [roleName] = role ? namesIn("role", false) : [];
    const types = type ? namesIn("type", !operation) : [];
    const labels = types.flatMap((name): Label[] => {
      if (operation) return namesIn("operation", true).map((operationName) => [name, operationName]);
      return [headingsAreTypes && heading ? [heading, name] : role ? [name] : readLabel(name, table.base)];
    });
    return role && roleName === undefined ? [] : { row, role: roleName, labels: type && labels, sign };
  });
}

/** A merged cell is saved as its first cell, and empty ones below it. */
function withMergedCells(rows: Row[], columns: Column[]): Row[] {
  const above = new Map<number, string>();
  return rows.map((row) => {
    const cells = [...row.cells];
    let continues = true;
    for (const { index } of columns) {
      continues &&= !cells[index] || cells[index] === above.get(index);
      if (continues) cells[index] = above.get(index) ?? "";
      above.set(index, cells[index] ?? "");
    }
    return { ...row, cells };
  });
}
