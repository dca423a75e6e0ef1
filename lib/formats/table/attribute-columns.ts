import { define, own } from "../../base/json";
import { quote } from "../../base/text/phrases";
import { FORMAT, policyFromData } from "../../policy/document/read";
import { findAttribute, settingsOf, type AttributeValues, type Policy } from "../../policy/model";
import { acceptValue, explainRefusedValue, TAKEN_NAMES, type Attribute } from "../../rules/attributes";
import { WHOLE_FILE } from "../report";
import { attributeNameOf, fold } from "./headers";
import type { Column } from "./layout";
import type { Row } from "./sheet";
import type { Table } from "./table";
import { ColumnValues } from "./values";

type Scope = "user" | "object";

const KEYWORDS = ["true", "false", "null", "in"];
const isUsable = (name: string, scope: Scope) =>
  /^[A-Za-z_]\w{0,255}$/.test(name) && ![...KEYWORDS, ...TAKEN_NAMES[scope]].includes(name);

export const timezoneFor = ({ options, base }: Table) => options.timezone ?? settingsOf(base).timezone;

const withoutMarks = (text: string) => text.replace(/\p{M}/gu, "");

/** "Hire Date" and "HIRE_DATE" give hire_date, and "onCall" stays. Empty for a header in another script. */
function nameFrom(header: string, scope: Scope): string {
  // The marks go before normalizing too, since a long run of them is slow to put in order.
  const plain = withoutMarks(withoutMarks(header).normalize("NFD")).replace(/ß/g, "ss");
  const words = plain.match(/[\p{L}\p{N}_]+/gu) ?? [];
  const lowered = words
    .join("_")
    .replace(/[^_]+/g, (word) =>
      word === word.toUpperCase() ? word.toLowerCase() : word[0]!.toLowerCase() + word.slice(1),
    );
  return lowered && ([lowered, `_${lowered}`].find((name) => isUsable(name, scope)) ?? "");
}

/** The columns of a table that are attributes, matched with those that the policy has. */
export class AttributeColumns {
  /** For the document: the attributes that are new. */
  private readonly declarations: Record<string, Pick<Attribute, "type" | "description">> = {};
  private readonly readers = new Map<string, (row: Row) => unknown>();
  private readonly empty: string[] = [];

  constructor(
    private readonly table: Table,
    private readonly scope: Scope,
  ) {
    for (const column of table.columns) {
      if (column.mayBeAttribute ? this.canAdd(column) : !column.field && (column.header || column.isChosen))
        this.add(column);
    }
    table.report.leaveOut(this.empty.length > 1 ? "Empty columns" : "An empty column", this.empty);
    for (const name of Object.keys(table.options.types ?? {})) {
      if (!table.columns.some(({ attribute }) => attribute === name))
        table.report.fail(WHOLE_FILE, `A type is given for ${quote(name)}, but no column is that attribute.`);
    }
  }

  private nameOf({ header, label, attribute }: Column): string {
    if (attribute) return attribute;
    const declared = [...this.table.base.attribute.values()].filter(({ scope }) => scope === this.scope);
    const match =
      declared.find(({ name }) => name === header) ??
      declared.find(({ name }) => fold(name) === fold(header)) ??
      declared.find(({ description }) => description === header) ??
      declared.find(({ name }) => fold(name) === fold(label));
    return match?.name ?? attributeNameOf(label) ?? nameFrom(label, this.scope);
  }

  /** A column that has a field needs no attribute, so it goes without one where a name would have to be asked for. */
  private canAdd(column: Column): boolean {
    const name = this.nameOf(column);
    const isRival = (other: Column) =>
      other !== column && (!other.field || other.attribute) && this.nameOf(other) === name;
    if (isUsable(name, this.scope) && !this.table.columns.some(isRival)) return true;
    column.attribute = undefined;
    return false;
  }

  private add(column: Column): void {
    const { table, scope } = this;
    const wasNamed = Boolean(column.attribute ?? attributeNameOf(column.label));
    const name = (column.attribute = this.nameOf(column));
    const flags = table.columnFlag(column, "NAME");
    if (!isUsable(name, scope))
      return table.failHeader(
        column,
        'This attribute needs a name that rules can use: Latin letters, digits and "_".',
        flags,
      );
    if (table.columns.some(({ attribute, index }) => attribute === name && index < column.index))
      return table.failHeader(
        column,
        `An earlier column is ${quote(name)} too.`,
        table.columnFlag({ ...column, header: "" }, "NAME"),
      );

    const declared = findAttribute(this.table.base, scope, name);
    const values = new ColumnValues(table, column, timezoneFor(table));
    const given = declared?.type ?? own(table.options.types, name);
    if (!given && column.samples.length === 0) return void this.empty.push(column.header);
    const type = (column.type = given ?? values.proposeType());
    column.isDeclared = declared !== undefined;
    // The header is kept, so that the next list with it needs no mapping.
    const description = wasNamed && fold(column.header) !== fold(name) ? column.header : undefined;
    if (!declared) define(this.declarations, name, { type, description });
    const read = values.reader(type);
    this.readers.set(name, (row) => {
      const value = read(row);
      if (value === undefined || !declared) return value;
      return acceptValue(declared, value) ?? table.fail(row, column, explainRefusedValue(declared, value));
    });
  }

  /** Merges a document that holds this table's values, and declares the new attributes for it. */
  mergeInto(policy: Policy, sections: object): Policy {
    const documentWith = (declarations: object) => ({
      format: FORMAT,
      attributes: { [this.scope]: declarations },
      ...sections,
    });
    // In print they are bare types, which a merge never lays over a stored declaration.
    const types = Object.entries(this.declarations).map(([name, { type }]) => [name, type]);
    this.table.report.stated = documentWith(Object.fromEntries(types));
    return policyFromData(documentWith(this.declarations), policy);
  }

  valuesIn(row: Row): AttributeValues {
    const values = {};
    for (const [name, read] of this.readers) {
      const value = read(row);
      if (value !== undefined) define(values, name, value);
    }
    return values;
  }

  /** The list speaks for its columns: an empty cell takes a stored value away, and with it any role that it gave. */
  withoutListed<Holder extends { attributes: AttributeValues }>(holder: Holder): Holder {
    const kept = Object.entries(holder.attributes).filter(([name]) => !this.readers.has(name));
    return { ...holder, attributes: Object.fromEntries(kept) };
  }
}
