import { own } from "../../base/json";
import { quote } from "../../base/text/phrases";
import { isStorable } from "../../base/text/unicode";
import { FilterError } from "../filter-error";
import type { PlainValue } from "../plan";

/** A column's name. With `asText`, a `uuid`, integer or enum column is read as the text that it prints as. */
export type Column = string | { name: string; asText?: boolean };

export interface SqlOptions {
  /** The column of each attribute, and of `id`. */
  columns: Readonly<Record<string, Column | undefined>>;
  /** A table's name or alias, to put before each column. */
  table?: string;
  /** The number of the first parameter, where the query has some of its own before it. The default is 1. */
  firstParameter?: number;
  /** A promise that all text is stored in NFC, and every IP address in its canonical form. */
  normalized?: boolean;
  /** A promise that no column has a nondeterministic collation. */
  deterministic?: boolean;
}

function quoteName(name: unknown): string {
  if (typeof name === "string" && name !== "" && isStorable(name)) return `"${name.replaceAll('"', '""')}"`;
  throw new FilterError(`${JSON.stringify(name)} cannot be the name of a column or a table.`);
}

export const beyondSql = (what: string) => new FilterError(`PostgreSQL cannot ${what} exactly as a rule does.`);

/** All that comes into the SQL from outside passes through here: values as parameters, and names in quotes. */
export class Statement {
  readonly values: PlainValue[] = [];
  private readonly first: number;

  constructor(readonly options: SqlOptions) {
    this.first = options?.firstParameter ?? 1;
    if (!Number.isSafeInteger(this.first) || this.first < 1)
      throw new FilterError("firstParameter must be a whole number, from 1 up.");
  }

  /** Each must be used, or PostgreSQL refuses the query. */
  parameter(value: PlainValue, sqlType: string): string {
    this.values.push(value);
    return `$${this.first + this.values.length - 1}::${sqlType}`;
  }

  column(attribute: string): string {
    const column = own(this.options?.columns, attribute);
    if (column === undefined || column === null)
      throw new FilterError(`The attribute ${quote(attribute)} has no column. Add it to columns.`);
    const { name, asText } = typeof column === "string" ? { name: column, asText: false } : column;
    const { table } = this.options;
    return `${table === undefined ? "" : `${quoteName(table)}.`}${quoteName(name)}${asText ? "::text" : ""}`;
  }
}
