import { count, joinFew, joinWords, quote } from "../../base/text/phrases";
import { LIMITS } from "../../policy/limits";
import type { TableKind } from "../kinds";
import type { ReadOptions } from "../options";
import { atCell, flag, refusal, WHOLE_FILE, type Report } from "../report";
import { findHeader, matchHeaders } from "./find-header";
import { foldHeader, type Field } from "./headers";
import { FIELD_IN_WORDS, fieldsOf, IGNORE, SHAPES, type Column } from "./layout";
import type { Row, Sheet } from "./sheet";

const SPREADSHEET_ERROR = /^#(N\/A|REF!|VALUE!|DIV\/0!|NAME\?|NUM!|NULL!|SPILL!|#+)$/;
const ROUNDED_NUMBER = /^\d([.,]\d+)?e\+(1[1-9]|[2-9]\d)$/i;
const PLURAL = /(role|operation|action|permission)s$/i;
const TOTAL = /^((grand )?totals?|합계)(:|\s|$)/i;

/** A sheet whose header is found and whose columns have their meanings. */
export class Table {
  readonly columns: Column[];
  readonly rows: Row[];
  readonly format: Sheet["format"];
  private readonly headerRow: number;

  constructor(
    private readonly kind: TableKind,
    { rows, format }: Sheet,
    readonly options: ReadOptions,
    readonly report: Report,
  ) {
    if (rows.length === 0) throw refusal("invalid", "There are no rows in this file.");
    const { header, first } = findHeader(kind, rows, options, report);
    const titles = rows.slice(0, header ? first - 1 : first).map(({ cells }) => quote(cells.join(" ").trim()));
    if (titles.length > 0) report.notes.push(`Skipped above the table: ${joinFew(titles)}.`);
    this.format = format;
    this.headerRow = header?.number ?? 0;
    this.rows = this.withoutFurniture(rows.slice(first), header);
    this.columns = this.columnsUnder(header);
    report.layout = { headerRow: this.headerRow, rowCount: this.rows.length, columns: this.columns };
    this.mapColumns();
    if (header) this.checkWidths(header);
    if (this.rows.length === 0) report.fail(WHOLE_FILE, "There are no rows below the header.");
    if (SHAPES[kind].required.some((field) => !this.column(field))) throw report.error();
  }

  /** Reports repeat their header on each page, and end in a total. */
  private withoutFurniture(rows: Row[], header: Row | undefined): Row[] {
    const isHeader = ({ cells }: Row) => header?.cells.every((cell, index) => cell === (cells[index] ?? ""));
    const kept = rows.filter((row) => !isHeader(row));
    const last = kept.at(-1)?.cells.filter(Boolean) ?? [];
    if (header && kept.length > 1 && TOTAL.test(last[0]!) && last.slice(1).every((cell) => /^[\d\s.,-]+$/.test(cell)))
      this.report.notes.push(`Skipped row ${kept.pop()!.number}, which is a total.`);
    return kept;
  }

  private columnsUnder(header: Row | undefined): Column[] {
    const width = header?.width ?? this.rows.reduce((widest, { cells }) => Math.max(widest, cells.length), 0);
    const columns = Array.from({ length: width }, (_, index) => ({
      index,
      header: header?.cells[index] ?? "",
      samples: [] as string[],
    }));
    for (const { cells } of this.rows) {
      for (const [index, cell] of cells.entries()) {
        const samples = columns[index]?.samples;
        if (cell && samples && samples.length < 3 && !samples.includes(cell.slice(0, 60)))
          samples.push(cell.slice(0, 60));
      }
    }
    return columns.filter(({ header, samples }) => header || samples.length > 0);
  }

  /** First as the options say, then by header, and for pairs by position. */
  private mapColumns(): void {
    const { kind, columns, report } = this;
    const { required, rest } = SHAPES[kind];
    const fields = fieldsOf(kind);
    for (const [key, target] of Object.entries(this.options.columns ?? {})) {
      const column =
        columns.find(({ index }) => `${index + 1}` === key) ??
        columns.find(({ header }) => header && foldHeader(header) === foldHeader(key));
      const field = [...fields, IGNORE as typeof IGNORE].find((name) => name === target);
      if (!column) report.fail(WHOLE_FILE, `There is no column ${quote(key)}.`);
      else if (field && field !== IGNORE && this.column(field))
        this.failHeader(column, `Only one column can be the ${FIELD_IN_WORDS[field]}.`);
      else if (field) column.field = field;
      else if (rest === "attributes") column.attribute = target;
      else this.failHeader(column, `A column here is ${joinWords([...fields, IGNORE], "or")}, not ${quote(target)}.`);
    }
    const open = () => this.others().filter(({ attribute }) => attribute === undefined);
    // Further along a matrix, "object" or "action" is the name of a role or a type.
    const candidates = open().filter(
      (column, at) => kind !== "matrix" || at < 2 || foldHeader(column.header) === "role",
    );
    const unmapped = () => fields.filter((field) => !this.column(field));
    for (const [field, at] of matchHeaders(
      candidates.map(({ header }) => header),
      unmapped(),
    ))
      this.take(candidates[at], field);
    for (const field of kind === "pairs" ? unmapped() : []) this.take(open()[0], field);
    for (const field of required.filter((field) => !this.column(field))) this.failMissing(field);
    for (const column of open()) {
      if (rest && column.header) continue;
      const what = column.header ? "It is not clear what this column means." : "This column has values, but no header.";
      this.failHeader(column, what, this.columnFlag(column, IGNORE));
    }
    report.leaveOut(
      "Columns",
      columns.filter(({ field }) => field === IGNORE).map(({ header, index }) => header || `${index + 1}`),
    );
  }

  private take(column: Column | undefined, field: Field): void {
    if (!column) return;
    column.field = field;
    if (column.header && foldHeader(column.header) !== field)
      this.report.notes.push(`The column ${quote(column.header)} is taken as the ${FIELD_IN_WORDS[field]}.`);
  }

  private checkWidths(header: Row): void {
    for (const { number, cells, width } of this.rows) {
      if (cells.length > header.width)
        this.report.fail(
          atCell(number, header.width),
          `This row has ${count(cells.length, "cell")}, and the header ${header.width}. A value with the delimiter in it needs quotation marks.`,
        );
      else if (width === 1 && header.cells.length > 1 && SHAPES[this.kind].rest)
        this.report.fail(
          atCell(number, 1),
          `This row has only ${quote(cells[0]!)}. It is cut short, or is no part of the table.`,
        );
    }
  }

  column = (field: Field) => this.columns.find((column) => column.field === field);
  others = () => this.columns.filter(({ field }) => !field);
  placeOf = ({ number }: Row, { index, header }: Column) => atCell(number, index, header);
  columnFlag = ({ header, index }: Column, target: string) => flag("column", `${header || index + 1}=${target}`);

  fail(row: Row, column: Column, message: string): undefined {
    return this.report.fail(this.placeOf(row, column), message);
  }

  failHeader({ index, header }: Column, message: string, flags?: string): undefined {
    return this.report.fail(atCell(this.headerRow || (this.rows[0]?.number ?? 1), index, header), message, { flags });
  }

  failMissing(field: Field, otherFlag?: string): undefined {
    const headers = this.columns.flatMap(({ header }) => (header ? quote(header) : []));
    const found = headers.length > 0 ? ` The header in row ${this.headerRow} has ${joinFew(headers, 8)}.` : "";
    const flags = joinWords([flag("column", `HEADER=${field}`), otherFlag ?? flag("headerRow", "N")], "or");
    return this.report.fail(WHOLE_FILE, `No column gives the ${FIELD_IN_WORDS[field]}.${found}`, { flags });
  }

  /** Empty where the cell is, or where a spreadsheet has spoiled it. */
  text(row: Row, column: Column | undefined): string {
    const text = (column && row.cells[column.index]) ?? "";
    if (!SPREADSHEET_ERROR.test(text)) return text;
    return this.fail(row, column!, `${text} is a spreadsheet's error, not a value.`) ?? "";
  }

  /** Text that must be exact. */
  exact(row: Row, column: Column, text: string): string | undefined {
    if (!ROUNDED_NUMBER.test(text)) return text;
    return this.fail(
      row,
      column,
      `A spreadsheet has rounded this to ${text}. Format the column as text, and enter it again.`,
    );
  }

  /** An id or a name that every row must have. */
  name(row: Row, field: Field, longest: number = LIMITS.nameLength): string | undefined {
    const column = this.column(field)!;
    if (!row.cells[column.index]) return this.fail(row, column, `The ${FIELD_IN_WORDS[field]} is missing.`);
    const text = this.text(row, column);
    if (text.length > longest) return this.fail(row, column, `This may have ${longest} characters at most.`);
    return this.exact(row, column, text) || undefined;
  }

  /** Under a plural header such as "roles", a cell may list several. */
  names(row: Row, field: Field): string[] {
    const text = this.name(row, field);
    if (text === undefined) return [];
    return PLURAL.test(this.column(field)!.header) ? itemsIn(text) : [text];
  }
}

/** Commas divide a list only where nothing plainer does. */
export function itemsIn(text: string): string[] {
  const items = text.split(/[;|\n]/.test(text) ? /[;|\n]/ : ",");
  return items.map((item) => item.trim()).filter(Boolean);
}
