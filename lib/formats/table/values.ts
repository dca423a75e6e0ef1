import { getOrCreate } from "../../base/collections";
import { quote } from "../../base/text/phrases";
import { TYPE_IN_WORDS, type AttributeType, type AttributeValue } from "../../rules/attributes";
import { DAY, formatInstant, isInstant } from "../../rules/instant";
import { canonicalIp } from "../../rules/ip";
import { findZone, instantOfWallClock, wallClock, type Zone } from "../../rules/zone";
import { CHOICES, type Choice } from "../options";
import {
  hasTimeOfDay,
  isLastPossibleDay,
  looksLikeDate,
  meansNever,
  namesItsZone,
  parseDate,
  parseDateAsNumber,
  parseSerialDate,
  UTC,
} from "./dates";
import type { Column } from "./layout";
import { DECIMAL_MARKS, looksLikeCode, parseNumber } from "./numbers";
import { itemsIn, type Row } from "./sheet";
import type { Table } from "./table";
import { judgeTogether, parseBooleanWord } from "./yes-no";

const EXPECTED = { ...TYPE_IN_WORDS, boolean: "yes or no", timestamp: "a date, such as 2026-03-02" };

const ABOUT_DATES = /date|day|hired|joined|born|since|start|end|until|expir/i;
/** Excel's numbers for the days from 2009 to 2036. */
const RECENT_SERIAL = /^4\d{4}/;

type Parser = (text: string) => AttributeValue | undefined;

/** The values of one column. Its distinct texts decide together how numbers and dates are written in it. */
export class ColumnValues {
  private readonly texts: Set<string>;

  constructor(
    private readonly table: Table,
    private readonly column: Column,
    private readonly timezone: string,
  ) {
    this.texts = new Set(table.textsIn(column));
  }

  /** The narrowest type that fits every cell. Lists are never proposed, since any text may have a comma in it. */
  proposeType(): AttributeType {
    const texts = [...this.texts];
    const isNumber = (decimal: "point" | "comma") => (text: string) =>
      !looksLikeCode(text) && parseNumber(text, decimal) !== undefined;
    const tests: [AttributeType, (text: string) => boolean][] = [
      ["boolean", (text) => parseBooleanWord(text) !== undefined],
      ["ip", (text) => /[.:]/.test(text) && canonicalIp(text) !== undefined],
      ["number", (text) => isNumber("point")(text) || isNumber("comma")(text)],
      ["timestamp", looksLikeDate],
    ];
    const [type = "string"] = tests.find(([, fits]) => texts.every(fits)) ?? [];
    if (type === "string") this.explainText(texts.slice(0, 200), tests);
    if (type !== "number") return type;
    const mayBeDate = (text: string) =>
      (ABOUT_DATES.test(this.column.header) || RECENT_SERIAL.test(text)) && parseSerialDate(text, UTC) !== undefined;
    if (texts.every(mayBeDate)) {
      const doubt = `If ${texts[0]} is one of Excel's dates, give it the type timestamp.`;
      this.table.report.notes.push(`The column ${quote(this.column.header)} is read as numbers. ${doubt}`);
    }
    const decimal = this.choose("decimal", this.numberParsers(), false);
    return texts.some((text) => text.includes(DECIMAL_MARKS[decimal]) || /e/i.test(text)) ? "number" : "integer";
  }

  /** One slip should not silently turn a column of numbers into text. */
  private explainText(sample: string[], tests: [AttributeType, (text: string) => boolean][]): void {
    const [type, fits] = tests.find(([, test]) => sample.filter(test).length * 2 > sample.length) ?? [];
    const odd = fits && [...this.texts].find((text) => !fits(text))!;
    if (!odd || /^\d+$/.test(odd)) return;
    const where = `row ${this.rowWith(odd).number} has ${quote(odd)}, which is not ${EXPECTED[type!]}`;
    this.table.report.notes.push(`The column ${quote(this.column.header)} is read as text, because ${where}.`);
  }

  private rowWith = (text: string) => this.table.rows.find(({ cells }) => cells[this.column.index] === text)!;

  private numberParsers() {
    return { point: (text: string) => parseNumber(text, "point"), comma: (text: string) => parseNumber(text, "comma") };
  }

  /** The way of writing that reads the most cells. If two do, with different results, the user is asked. */
  private choose<Way extends string>(option: "decimal" | "dates", parsers: Record<Way, Parser>, mayAsk = true): Way {
    const { options, format, report } = this.table;
    const [first, second] = Object.keys(parsers) as [Way, Way];
    if (
      option === "decimal" &&
      format === "workbook" &&
      [...this.texts].every((text) => parsers[first](text) !== undefined)
    )
      return first;
    if (options[option]) return options[option] as Way;
    let lead = 0;
    let doubtful = "";
    for (const text of this.texts) {
      const one = parsers[first](text);
      const other = parsers[second](text);
      lead += Number(one !== undefined) - Number(other !== undefined);
      if (!doubtful && one !== undefined && other !== undefined && one !== other) doubtful = text;
    }
    if (lead !== 0 || !doubtful || !mayAsk) return lead < 0 ? second : first;
    if (option === "decimal" && format === "comma" && doubtful.includes(".")) {
      report.notes.push(`Commas divide the columns, so the point in ${doubtful} is taken to mark decimals.`);
      return first;
    }
    const shown = (way: Way) => (option === "dates" ? inWords(String(parsers[way](doubtful))) : parsers[way](doubtful));
    const labels = CHOICES[option] as Record<Way, string>;
    report.ask(this.table.placeOf(this.rowWith(doubtful), this.column), {
      option,
      text: `${quote(doubtful)} is ambiguous: it may be ${shown(first)} or ${shown(second)}.`,
      choices: Object.fromEntries([first, second].map((way) => [way, `${labels[way]}: ${shown(way)}`])),
    });
    return first;
  }

  private parserFor(type: AttributeType): Parser {
    if (type === "string") return (text) => text;
    if (type === "boolean") return judgeTogether([...this.texts, ""]);
    if (type === "ip") return canonicalIp;
    if (type === "list") return itemsIn;
    if (type === "timestamp") return this.dateParser();
    const parsers = this.numberParsers();
    const parse = parsers[this.choose("decimal", parsers)];
    return (text) => {
      // Here the column is known to hold numbers, so 007 is 7.
      const number = parse(text.replace(/^\+?0*(?=\d)/, ""));
      return type === "number" || Number.isSafeInteger(number) ? number : undefined;
    };
  }

  private dateParser({ mayAsk = true } = {}): (text: string) => string | undefined {
    const parser = (order: Choice<"dates">, zone: Zone) => (text: string) => {
      const instant = parseDate(text, order, zone) ?? parseDateAsNumber(text, zone);
      return instant === undefined ? undefined : formatInstant(instant);
    };
    const note = `Dates and times that name no zone are read in ${this.timezone}. A date alone means the start of that day.`;
    const { notes } = this.table.report;
    const lacksZone = (text: string) => !namesItsZone(text) && !meansNever(text);
    if (mayAsk && [...this.texts].some(lacksZone) && !notes.includes(note)) notes.push(note);
    const parsers = { "day-first": parser("day-first", UTC), "month-first": parser("month-first", UTC) };
    const parse = parser(this.choose("dates", parsers, mayAsk), findZone(this.timezone)!);
    // Dates are slow to read, and repeat.
    const instants = new Map<string, string | undefined>();
    return (text) => getOrCreate(instants, text, () => parse(text));
  }

  /** For a column that is only consulted. What is no date is undefined, and no fault. */
  lenientDateReader(): (row: Row) => string | undefined {
    const parse = this.dateParser({ mayAsk: false });
    return ({ cells }) => parse(cells[this.column.index] ?? "");
  }

  /** Reads the first instant after a period. Undefined where it has no end. */
  endReader({ includesLastDay }: { includesLastDay: boolean }): (row: Row) => string | undefined {
    const { table, column } = this;
    const read = this.reader("timestamp");
    const zone = findZone(this.timezone)!;
    if (includesLastDay && [...this.texts].some((text) => !hasTimeOfDay(text) && !meansNever(text)))
      table.report.notes.push(`The column ${quote(column.header)} gives the last day, which still counts in full.`);
    const dayAfter = new Map<string, string | undefined>();
    return (row) => {
      const text = row.cells[column.index] ?? "";
      if (meansNever(text) || (includesLastDay && isLastPossibleDay(text))) return undefined;
      const end = read(row) as string | undefined;
      if (end === undefined || !includesLastDay || hasTimeOfDay(text)) return end;
      return getOrCreate(dayAfter, end, () => {
        const next = instantOfWallClock(wallClock(Date.parse(end), zone).getTime() + DAY, zone);
        return isInstant(next) ? formatInstant(next) : undefined;
      });
    };
  }

  /** Reads a row's cell as a type. Undefined for an empty cell, and for a faulty one, which is reported. */
  reader(type: AttributeType): (row: Row) => AttributeValue | undefined {
    const { table, column } = this;
    const parse = this.parserFor(type);
    return (row) => {
      const text = table.text(row, column);
      if (!text || (type !== "number" && !table.exact(row, column, text))) return undefined;
      return parse(text) ?? table.fail(row, column, `Expected ${EXPECTED[type]}, but found ${quote(text)}.`);
    };
  }
}

const inWords = (instant: string) =>
  new Date(instant).toLocaleDateString("en-GB", { dateStyle: "long", timeZone: "UTC" });
