import { groupBy } from "../../base/collections";
import { fingerprint } from "../../base/fingerprint";
import { define, own } from "../../base/json";
import { count, joinFew, joinWords, quote } from "../../base/text/phrases";
import { LIMITS } from "../../policy/limits";
import type { Policy } from "../../policy/model";
import type { TableKind } from "../kinds";
import type { ReadOptions } from "../options";
import { atCell, flag, refusal, WHOLE_FILE, type Report } from "../report";
import { findHeader } from "./find-header";
import { fold } from "./headers";
import { recogniseExport, type KnownExport } from "./known-exports";
import { FIELD_IN_WORDS, SHAPES, type Column, type Field, type Grounds, type Layout } from "./layout";
import { isFootnote } from "./matrix/footnotes";
import { joinHeaderRows } from "./matrix/two-row-header";
import { itemsIn, type Row, type Sheet } from "./sheet";
import { checkWithdrawn, isStruckThrough, STRUCK_ADVICE } from "./withdrawn";

const SPREADSHEET_ERROR = /^#(N\/A|REF!|VALUE!|DIV\/0!|NAME\?|NUM!|NULL!|SPILL!|#+)$/;
const ROUNDED_NUMBER = /^\d([.,]\d+)?e\+(1[1-9]|[2-9]\d)$/i;
const PLURAL = /(role|operation|action|permission|verb|privilege|right|entitlement|authoritie|perm)s$|^rollen$/i;
const TOTAL = /^((grand )?totals?|합계|合計|summe)(:|\s|$)/i;

const textOf = ({ cells }: Row) => cells.filter(Boolean).join(" ");

/** How often a text stands in some columns, and where it first does. */
export interface Tallied {
  cells: number;
  row: Row;
  column: Column;
}

/** A sheet whose header is found. `mapColumns` then gives its columns their meanings. */
export class Table {
  readonly columns: Column[];
  readonly rows: Row[];
  readonly format: Sheet["format"];
  readonly known?: KnownExport;
  readonly layout: Layout;
  /** The lines around the table, which may explain its marks. */
  readonly remarks: string[];

  constructor(
    readonly kind: TableKind,
    { rows, format, remarks = [] }: Sheet,
    readonly options: ReadOptions,
    readonly report: Report,
    /** The policy that it is read for. */
    readonly base: Policy,
  ) {
    if (rows.length === 0) throw refusal("invalid", "There are no rows in this file.");
    const { header, first } = findHeader(kind, rows, options, report);
    const titles = rows.slice(0, header ? first - 1 : first).map(textOf);
    this.known = header && recogniseExport(header.cells, kind);
    if (this.known) report.notes.push(`Recognised as ${this.known.name}.`);
    if (titles.length > 0) report.notes.push(`Skipped above the table: ${joinFew(titles.map(quote))}.`);
    this.format = format;
    this.remarks = [...remarks, ...titles];

    const parts = header && kind === "matrix" ? joinHeaderRows(header, rows[first]) : undefined;
    const below = rows.slice(parts ? first + 1 : first);
    checkWithdrawn(below, header, report);
    const body = this.withoutFurniture(below, header);
    this.rows = header && this.known ? this.asExported(body, header, this.known) : body;
    this.columns = this.columnsUnder(header, parts);
    this.layout = report.layout = {
      headerRow: header?.number ?? 0,
      headers: header?.cells ?? [],
      rowCount: this.rows.length,
      columns: this.columns,
      marks: [],
      statuses: [],
      grounds: { marks: {}, columns: {} },
    };
    if (header) this.checkWidths(Math.max(header.width, parts?.length ?? 0), header);
    if (this.rows.length === 0) report.fail(WHOLE_FILE, "There are no rows below the header.");
  }

  /** Reports repeat their header on each page, and end in a total. A matrix may have footnotes. */
  private withoutFurniture(rows: Row[], header: Row | undefined): Row[] {
    const isHeader = ({ cells }: Row) => header?.cells.every((cell, index) => cell === (cells[index] ?? ""));
    const footnotes = new Set(this.kind === "matrix" ? rows.filter(isFootnote) : []);
    for (const row of footnotes) this.remarks.push(textOf(row));
    if (footnotes.size > 0)
      this.report.notes.push(`Skipped as footnotes: ${joinFew([...footnotes].map(textOf).map(quote))}.`);

    const isOwn = (row: Row) => this.kind === "matrix" || !row.isHeading;
    const kept = rows.filter((row) => isOwn(row) && !isHeader(row) && !footnotes.has(row));
    const last = kept.at(-1)?.cells.filter(Boolean) ?? [];
    if (header && kept.length > 1 && TOTAL.test(last[0]!) && last.slice(1).every((cell) => /^[\d\s.,-]+$/.test(cell)))
      this.report.notes.push(`Skipped row ${kept.pop()!.number}, which is a total.`);
    return kept;
  }

  private labelOf = (header: string) => this.known?.label?.(header) || header;

  private asExported(rows: Row[], header: Row, { skips, decode }: KnownExport): Row[] {
    const keys = header.cells.map((cell) => fold(this.labelOf(cell)));
    const byReason = groupBy(rows, ({ cells }) => skips?.((key) => cells[keys.indexOf(key)] ?? ""));
    for (const [reason, skipped] of byReason) {
      const numbers = joinFew(skipped.map(({ number }) => `${number}`));
      if (reason) this.report.leftOut.push(`${skipped.length > 1 ? "Rows" : "Row"} ${numbers}: ${reason}.`);
    }
    const kept = byReason.get(undefined) ?? [];
    return decode ? kept.map((row) => ({ ...row, cells: row.cells.map(decode) })) : kept;
  }

  private columnsUnder(header: Row | undefined, parts: [string, string][] | undefined): Column[] {
    const widest = () => this.rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
    const columns = Array.from({ length: parts?.length ?? header?.width ?? widest() }, (_, index): Column => {
      const text = parts?.[index]?.filter(Boolean).join(": ") ?? header?.cells[index] ?? "";
      const bothParts = parts?.[index]?.every(Boolean) ? parts[index] : undefined;
      return { index, header: text, label: this.labelOf(text), parts: bothParts, samples: [] };
    });
    for (const { cells } of this.rows) {
      for (const [index, cell] of cells.entries()) {
        const samples = columns[index]?.samples;
        if (cell && samples && samples.length < 3 && !samples.includes(cell.slice(0, 60)))
          samples.push(cell.slice(0, 60));
      }
    }
    return columns.filter(({ header, samples }) => header || samples.length > 0);
  }

  private checkWidths(most: number, header: Row): void {
    for (const { number, cells, width } of this.rows) {
      if (cells.length > most)
        this.report.fail(
          atCell(number, most),
          `This row has ${count(cells.length, "cell")}, and the header ${most}. A value with the delimiter in it needs quotation marks.`,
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
  /** Those that have no meaning yet. */
  open = () => this.others().filter(({ isChosen }) => !isChosen);
  placeOf = ({ number }: Row, { index, header }: Column) => atCell(number, index, header);
  columnFlag = ({ header, index }: Column, target: string) => flag("column", `${header || index + 1}=${target}`);

  take(column: Column | undefined, field: Field): void {
    if (!column) return;
    column.field = field;
    if (column.header && fold(column.header) !== field)
      this.report.notes.push(`The column ${quote(column.header)} is taken as the ${FIELD_IN_WORDS[field]}.`);
  }

  /** A remembered answer holds only for a file that shows nothing new about it. */
  noteGrounds(option: keyof Grounds, key: string, shown: string[]): void {
    if (own(this.options[option], key) === undefined) return;
    define(this.layout.grounds[option], key, shown.filter(Boolean).map(fingerprint));
  }

  /** The distinct texts of a column, without the empty one. */
  textsIn({ index }: Column): string[] {
    const texts = new Set(this.rows.map(({ cells }) => cells[index] ?? ""));
    texts.delete("");
    return [...texts];
  }

  /** The distinct texts of some columns, with the empty one. */
  tally(columns: Column[], rows = this.rows): Map<string, Tallied> {
    const tally = new Map<string, Tallied>();
    for (const row of rows) {
      for (const column of columns) {
        const text = row.cells[column.index] ?? "";
        const tallied = tally.get(text);
        if (tallied) tallied.cells++;
        else tally.set(text, { cells: 1, row, column });
      }
    }
    return tally;
  }

  fail(row: Row, column: Column, message: string): undefined {
    return this.report.fail(this.placeOf(row, column), message);
  }

  failHeader(column: Column, message: string, flags?: string): undefined {
    const { index, header } = column;
    column.isInQuestion = true;
    const row = this.layout.headerRow || (this.rows[0]?.number ?? 1);
    return this.report.fail(atCell(row, index, header), message, { flags });
  }

  failMissing(field: Field, otherFlag?: string): undefined {
    const headers = this.columns.flatMap(({ header }) => (header ? quote(header) : []));
    const found = headers.length > 0 ? ` The header in row ${this.layout.headerRow} has ${joinFew(headers, 8)}.` : "";
    const flags = joinWords([flag("column", `HEADER=${field}`), otherFlag ?? flag("headerRow", "N")], "or");
    return this.report.fail(WHOLE_FILE, `No column gives the ${FIELD_IN_WORDS[field]}.${found}`, { flags });
  }

  /** Empty where the cell is, or where a spreadsheet has spoiled it. */
  text(row: Row, column: Column | undefined): string {
    const text = (column && row.cells[column.index]) ?? "";
    if (isStruckThrough(text)) return this.fail(row, column!, STRUCK_ADVICE) ?? "";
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
    const column = this.column(field)!;
    if (!PLURAL.test(column.header)) return [this.name(row, field) ?? []].flat();
    return itemsIn(this.name(row, field, Infinity) ?? "").flatMap((name) =>
      name.length > LIMITS.nameLength
        ? (this.fail(row, column, `A name may have ${LIMITS.nameLength} characters at most.`) ?? [])
        : name,
    );
  }
}
