import { joinWords, quote } from "../../base/text/phrases";
import { flag, WHOLE_FILE } from "../report";
import { chooseIdColumn } from "./choose-id";
import { looksLikeDate } from "./dates";
import { fold, PERMISSIONS } from "./headers";
import { FIELD_IN_WORDS, fieldsOf, IGNORE, isStatusField, SHAPES, type Column, type Field } from "./layout";
import { matchHeaders } from "./match-headers";
import { mapAxes } from "./matrix/axes";
import { looksLikeSecret } from "./secrets";
import { isCategory, isDescription, isNumbering, isOfTheRecord } from "./side-columns";
import { isDisabledBy, isLeavingWord, isOtherSortOfStatus, statusFieldOf, tellsOfLeaving } from "./status-words";
import type { Table } from "./table";
import { isNo, isYesOrNo } from "./yes-no";

const DATE_FIELDS: Field[] = ["from", "through", "until"];
const MOST_SHAPES = 200;
/** For a column of a matrix that looks like something else. */
const MARKS = ["", "marks"];
const LIMITING = /(?<!(read|view).)\bonly\b|\b(except|unless|temporary)\b/i;

/** Gives each column its meaning: first as the options say, then by its header and its values. */
export function mapColumns(table: Table): Table {
  const { kind, report } = table;
  const { required, rest } = SHAPES[kind];
  followOptions(table);
  const secrets = leaveOutSecrets(table);
  if (kind === "matrix") mapAxes(table);
  else mapFields(table);

  for (const field of required.filter((field) => !table.column(field))) table.failMissing(field);
  for (const column of table.open()) {
    if (!column.header) table.failHeader(column, "This column has values, but no header.", adviceFor(table, column));
    else if (!rest) table.failHeader(column, whyUnclear(column), adviceFor(table, column));
  }
  const ignored = table.columns.filter((column) => column.field === IGNORE && !secrets.includes(column));
  report.leaveOut("Columns", ignored.map(titleOf));
  if (rest !== "attributes") for (const column of ignored) noteLimits(table, column);
  if (required.some((field) => !table.column(field))) throw report.error();
  return table;
}

const titleOf = ({ header, index }: Column) => header || `${index + 1}`;

function noteLimits(table: Table, column: Column): void {
  const limit = table.textsIn(column).find((text) => LIMITING.test(text));
  if (limit === undefined) return;
  const cause = `The column ${quote(titleOf(column))} says ${quote(limit.slice(0, 80))}`;
  table.report.notes.push(`${cause}. It is left out, so its rows grant without any condition.`);
}

function followOptions(table: Table): void {
  const { kind, columns } = table;
  const { rest } = SHAPES[kind];
  const targets = [...fieldsOf(kind), IGNORE] as const;
  for (const [key, target] of Object.entries(table.options.columns ?? {})) {
    const column =
      columns.find(({ index }) => `${index + 1}` === key) ??
      columns.find(({ header }) => header && fold(header) === fold(key)) ??
      columns.find(({ label }) => label && fold(label) === fold(key));
    if (!column) {
      table.report.fail(WHOLE_FILE, `There is no column ${quote(key)}.`);
      continue;
    }
    const field = targets.find((name) => name === target);
    column.isChosen = true;
    if (field === IGNORE && rest !== "attributes") table.noteGrounds("columns", key, shapesIn(table, column));
    if (field && field !== IGNORE && !isStatusField(field) && table.column(field))
      table.failHeader(column, `Only one column can be the ${FIELD_IN_WORDS[field]}.`);
    else if (field) column.field = field;
    else if (rest === "attributes") column.attribute = target;
    else if (rest !== "grid" || !MARKS.includes(target))
      table.failHeader(column, `A column here is ${joinWords(targets, "or")}, not ${quote(target)}.`);

    if (kind !== "users" || (field !== "status" && field !== "enabled" && field !== "leaving")) continue;
    // These three were names of attributes before they were fields.
    column.mayBeAttribute = true;
    if (!statusFieldOf(column.label) || fold(column.label) === field) column.attribute = field;
  }
}

/** Tickets and dates are new each month, and alike but for their digits. Very many texts are names, not conditions. */
function shapesIn(table: Table, column: Column): string[] {
  const shapes = new Set(table.textsIn(column).map((text) => text.replace(/\d{2,}/g, "#")));
  return shapes.size > MOST_SHAPES ? [] : [...shapes];
}

function leaveOutSecrets(table: Table): Column[] {
  // In a matrix, "Change password" is a permission.
  const candidates = table.kind === "matrix" ? [] : table.columns;
  const secrets = candidates.filter(({ label, samples }) => looksLikeSecret(label, samples));
  for (const column of secrets) {
    column.samples = column.samples.slice(0, 1).fill("••••••");
    if (!column.isChosen) column.field = IGNORE;
    else if (column.field !== IGNORE)
      table.report.notes.push(
        `The column ${quote(titleOf(column))} looks like a secret. The audit log keeps it for good.`,
      );
  }
  const leftOut = secrets.filter(({ field }) => field === IGNORE);
  table.report.leaveOut("Columns that look like passwords or other secrets", leftOut.map(titleOf));
  return leftOut;
}

function mapFields(table: Table): void {
  const { kind } = table;
  const unmapped = () => fieldsOf(kind).filter((field) => !isStatusField(field) && !table.column(field));
  if (kind === "users" && !table.column("id")) table.take(chooseIdColumn(table), "id");
  const open = table.open();
  const labels = open.map(({ label }) => label);
  for (const [field, at] of matchHeaders(labels, kind, unmapped())) table.take(open[at], field);
  if (kind === "objects") return;
  findStatuses(table);
  if (kind === "users") return;
  for (const column of table.open()) if (isBesideTheList(table, column)) column.field = IGNORE;
  for (const field of kind === "pairs" ? unmapped() : []) table.take(table.open()[0], field);
}

function findStatuses(table: Table): void {
  const isOfUsers = table.kind === "users";
  const named = table.others().filter(({ attribute }) => attribute && statusFieldOf(attribute));
  for (const column of [...table.open(), ...(isOfUsers ? named : [])]) {
    const field = statusFieldFor(table, column);
    if (!field) continue;
    column.field = field;
    column.mayBeAttribute = isOfUsers && fold(column.header) !== "disabled";
  }
  for (const column of isOfUsers ? table.columns : []) {
    if (column.field === "leaving" && !column.isChosen) column.mayBeAttribute = true;
    if (column.field || !column.samples.every((text) => isDisabledBy(text) !== undefined)) continue;
    const disabling = table.textsIn(column).find(isDisabledBy);
    if (!disabling || table.columns.some(({ field }) => isStatusField(field))) continue;
    const remedy = `If it is the status, say so: ${table.columnFlag(column, "status")}`;
    table.report.notes.push(`${quote(disabling)} in the column ${quote(titleOf(column))} disables nobody. ${remedy}.`);
  }
}

function statusFieldFor(table: Table, column: Column): Field | undefined {
  const byHeader = statusFieldOf(column.attribute || column.label);
  const isWord = (text: string) => isDisabledBy(text) !== undefined;
  const isMark = (text: string) => isWord(text) || isYesOrNo(text);
  const isOfLeaving = table.kind === "users" && !table.column("leaving") && tellsOfLeaving(column.label);
  if (isOfLeaving && column.samples.length > 0 && table.textsIn(column).every(looksLikeDate)) return "leaving";
  if (isOfLeaving && column.samples.length > 0 && table.textsIn(column).every(isYesOrNo)) return "disabled";
  if (!byHeader && !column.samples.some(isMark)) return undefined;
  const texts = table.textsIn(column);
  const areDates = texts.length > 0 && texts.every(looksLikeDate);
  if (table.kind !== "users") {
    if (areDates) return undefined;
    const isLastOfPairs = table.kind === "pairs" && !column.header && column.index > 1;
    return byHeader ?? (isLastOfPairs && texts.every(isMark) && texts.some(isNo) ? "status" : undefined);
  }
  const isOfAccounts = /^(account|user)?state$/.test(fold(column.label));
  const isOnlyCandidate = () => !table.columns.some(({ field, label }) => isStatusField(field) || statusFieldOf(label));
  if (!byHeader)
    return texts.some(isOfAccounts ? isDisabledBy : isLeavingWord) && isOnlyCandidate() ? "status" : undefined;
  if (areDates) return byHeader === "disabled" && !table.column("leaving") ? "leaving" : undefined;
  return byHeader === "status" && texts.length > 0 && texts.every(isOtherSortOfStatus) ? undefined : byHeader;
}

/** Whether a column of assignments, grants or pairs surely narrows nothing. */
function isBesideTheList(table: Table, column: Column): boolean {
  const { header, samples } = column;
  if (!header) return false;
  if (samples.length === 0 || isDescription(header) || isOfTheRecord(header)) return true;
  const texts = table.textsIn(column);
  // SAP's client. Roles in one say nothing of another.
  if (fold(header) === "mandt") return texts.length === 1;
  return isNumbering(header, texts) || (fold(header) === "category" && isCategoryOfPermissions(table));
}

/** "View" under two categories is two permissions, which must not become one. */
function isCategoryOfPermissions(table: Table): boolean {
  const category = table.open().find(({ header }) => isCategory(header));
  const type = table.column("type");
  if (!category || !type) return false;
  const categories = new Map(table.rows.map(({ cells }) => [cells[type.index], cells[category.index]]));
  return table.rows.every(({ cells }) => categories.get(cells[type.index]) === cells[category.index]);
}

const holdsDates = ({ samples }: Column) =>
  samples.length > 0 && samples.some((text) => looksLikeDate(text) || /^(\d{8}|4\d{4})$/.test(text));

function whyUnclear(column: Column): string {
  const examples = joinWords(column.samples.map(quote));
  if (holdsDates(column)) return `It is not clear what the dates in this column mean, such as ${examples}.`;
  return `It is not clear what this column means. It has ${examples}, which could narrow what a row grants.`;
}

/** Leaving a column out widens access if it holds an end date or a denial, so that is advised last, or not at all. */
function adviceFor(table: Table, column: Column): string {
  const free = (fields: Field[]) =>
    fields.filter((field) => fieldsOf(table.kind).includes(field) && (isStatusField(field) || !table.column(field)));
  const flagsFor = (fields: Field[]) =>
    joinWords(
      fields.map((field) => table.columnFlag(column, field)),
      "or",
    );
  const ignore = flag("column", `${titleOf(column)}=${IGNORE}`);
  if (SHAPES[table.kind].rest) return ignore;

  const hasEnd = table.column("until") ?? table.column("through");
  const dates = holdsDates(column) ? free(hasEnd ? ["from"] : DATE_FIELDS) : [];
  if (dates.length > 0 && !hasEnd) return flagsFor(dates);
  const texts = table.textsIn(column);
  if (texts.some((text) => isDisabledBy(text) === true)) return flagsFor(["status"]);
  // Beside a column of permissions, it may say what each is for.
  const mayBeType = !table.column("operation") && PERMISSIONS.includes(fold(table.column("type")?.header ?? ""));
  const others: Field[] = mayBeType && !holdsDates(column) ? ["type"] : dates;
  const fitting = texts.every(isYesOrNo) ? free(["enabled", "disabled"]) : others;
  const ifHarmless = `${ignore}, but only if nothing in it limits what a row grants`;
  return fitting.length > 0 ? `${flagsFor(fitting)}; or with ${ifHarmless}` : ifHarmless;
}
