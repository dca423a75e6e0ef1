import { count, joinFew, quote } from "../../base/text/phrases";
import { timezoneFor } from "./attribute-columns";
import { looksLikeDate } from "./dates";
import { fold, HEADERS, PLAIN_IDS, words } from "./headers";
import type { Column } from "./layout";
import type { Row } from "./sheet";
import type { Table } from "./table";
import { ColumnValues } from "./values";

// What a staff list says of a person, other than in one column.

const WHOLE_NAMES = words(
  "employeename legalname preferredname workername worker firstnamelastname lastnamefirstname cn",
);
const HIRE_DATES = words("rehiredate hiredate startdate dateofhire eintritt eintrittsdatum 입사일 入社日 入职日期");

const findColumn = (table: Table, names: string[]) =>
  names.map((name) => table.columns.find(({ label }) => fold(label) === name)).find(Boolean);

/** The columns that make the name, in the order in which they are written. */
function nameColumns(table: Table): (Column | undefined)[] {
  const named = table.column("name");
  const find = (...names: string[]) => findColumn(table, names);
  const isIgnored = (column: Column | undefined) => column?.field === "ignore";
  if (named?.isChosen) return [named];
  // Beside "Vorname", "Name" is the surname.
  if (named) return fold(named.label) === "name" && !find("nachname") ? [find("vorname"), named] : [named];

  const pairs = [
    [find("姓"), find("名")],
    [find("vorname"), find("nachname", "familienname")],
  ];
  // A plain list gives only what its headers name. Its first and last names are attributes.
  if (table.known || !PLAIN_IDS.includes(fold(table.column("id")!.label)))
    pairs.push(
      [find("firstname", "givenname"), find("lastname", "surname", "sn", "familyname")],
      [find(...WHOLE_NAMES)],
    );
  return pairs.find((columns) => columns.every(Boolean) && !columns.some(isIgnored)) ?? [];
}

export function nameReader(table: Table): (row: Row) => string {
  const columns = nameColumns(table).filter((column) => column !== undefined);
  if (columns.some(({ field }) => field !== "name"))
    table.report.notes.push(`The name is made of ${joinFew(columns.map(({ header }) => quote(header)))}.`);
  return (row) => {
    const parts = columns.map((column) => table.text(row, column)).filter(Boolean);
    // A directory's "Name" may be the whole name after all.
    return parts.length === 2 && parts[1]!.startsWith(`${parts[0]} `) ? parts[1]! : parts.join(" ");
  };
}

/** "End Date" may be that of a contract, or of something that ends nobody's access. */
function noteUnusedEnds(table: Table): void {
  const isEnd = (key: string) =>
    [...HEADERS.through, ...HEADERS.until].includes(key) || /(contract|employment|assignment)(end|expir)/.test(key);
  for (const end of table.open().filter(({ label, samples }) => isEnd(fold(label)) && samples.some(looksLikeDate))) {
    const remedy = `If they are leaving dates, say so: ${table.columnFlag(end, "leaving")}`;
    table.report.notes.push(`The dates in the column ${quote(end.header)} disable nobody. ${remedy}.`);
  }
}

/** The rows of those whose leaving date has passed, and who were not hired again after it. */
export function findLeavers(table: Table): Set<Row> {
  noteUnusedEnds(table);
  const column = table.column("leaving");
  if (!column) return new Set();
  const timezone = timezoneFor(table);
  const now = table.options.at === undefined ? Infinity : Date.parse(table.options.at);
  const isExpiry = fold(column.label).startsWith("accountexpir");
  const endOf = new ColumnValues(table, column, timezone).endReader({ includesLastDay: !isExpiry });
  const hired = isExpiry ? undefined : findColumn(table, HIRE_DATES);
  const hiredOn = hired && new ColumnValues(table, hired, timezone).lenientDateReader();

  const leavers = new Set<Row>();
  let leavingLater = 0;
  for (const row of table.rows) {
    const end = endOf(row);
    if (end === undefined || Date.parse(hiredOn?.(row) ?? "") >= Date.parse(end)) continue;
    if (Date.parse(end) <= now) leavers.add(row);
    else leavingLater++;
  }
  const { notes } = table.report;
  const title = quote(column.header);
  if (leavers.size > 0) notes.push(`Disables ${count(leavers.size, "user")} whose ${title} has passed.`);
  if (leavingLater > 0)
    notes.push(`${title} is still to come for ${count(leavingLater, "user")}. Only an import after it disables them.`);
  return leavers;
}
