import { joinWords, quote } from "../../../base/text/phrases";
import { findRole } from "../../../policy/model";
import { flag, WHOLE_FILE } from "../../report";
import { fold, HEADERS, OPERATIONS, PERMISSIONS, words } from "../headers";
import { IGNORE, type Column, type Field } from "../layout";
import { isCategory, isDescription, isNumbering, isRemark } from "../side-columns";
import type { Table } from "../table";
import { isYesOrNo } from "../yes-no";
import { listsOperations, operationInHeader } from "./operation-words";

const ROLE_WORDS = new RegExp(
  words(
    "admin manager owner editor viewer guest member staff auditor operator supervisor anonymous intern$ employee$",
    "user$ customer$ 관리자 사용자$ 담당자 管理者 一般 担当者 管理员",
  ).join("|"),
);
const TURNS_ROWS_OFF = words("enabled isenabled active isactive disabled inactive deny denied revoked effect");
const LONGEST_MARKS = 12;

const isMark = (text: string) => isYesOrNo(text) || listsOperations(text);
const share = (texts: string[], fits: (text: string) => boolean) => texts.filter(fits).length / (texts.length || 1);
const isQualified = (label: string) => /\S[:.]\S/.test(label);

/** Tells a matrix's grid from the columns that name its rows, and from those that stand beside it. */
export function mapAxes(table: Table): void {
  const texts = new Map(table.columns.map((column) => [column, table.textsIn(column)]));
  const textsIn = (column: Column) => texts.get(column)!;
  const hasOnlyMarks = (column: Column) => textsIn(column).length > 0 && textsIn(column).every(isYesOrNo);
  for (const column of table.open()) {
    const isCount = /^total|합계|合計/i.test(column.header) && textsIn(column).every((text) => /^\d+$/.test(text));
    const isOfRowNumbers =
      isNumbering(column.header, textsIn(column)) && (table.rows.length === 1 || !hasOnlyMarks(column));
    const describes = isDescription(column.header) && !(textsIn(column).length > 0 && textsIn(column).every(isMark));
    if (isCount || isOfRowNumbers || describes) column.field = IGNORE;
  }

  const leading = leadingColumns(table, hasOnlyMarks);
  const role = table.open().find((column) => fold(column.header) === "role" && !hasOnlyMarks(column));
  const isRole = (column: Column) => HEADERS.role.includes(fold(column.header));
  if (!table.column("role") && !table.column("type")) table.take(leading.find(isRole) ?? role, "role");
  const labels = leading.filter(({ field }) => !field);
  if (!table.column("role") && !table.column("type") && !labels.some(namesPermissions)) guessOrientation(table, labels);
  mapPermissionColumns(
    table,
    labels.filter(({ field }) => !field),
  );
  for (const column of table.open().filter(({ header }) => header)) {
    if (TURNS_ROWS_OFF.includes(fold(column.header))) askAboutStatus(table, column);
    else askIfProse(table, column, textsIn(column));
  }
}

const namesPermissions = ({ header }: Column) => [...HEADERS.type, ...HEADERS.operation].includes(fold(header));

/** The columns before the first that has marks. After the very first, only those with a header that we know. */
function leadingColumns(table: Table, hasOnlyMarks: (column: Column) => boolean): Column[] {
  const leading: Column[] = [];
  const hasAxis = Boolean(table.column("role") ?? table.column("type"));
  for (const column of table.open()) {
    const isKnown = namesPermissions(column) || isCategory(column.header) || HEADERS.role.includes(fold(column.header));
    const mayBeUnknown = !hasAxis && leading.every(({ header }) => isCategory(header));
    if (hasOnlyMarks(column) || column.samples.length === 0 || !(isKnown || mayBeUnknown || !column.header)) break;
    if (!namesPermissions(column) && (hasAxis || leading.length > 0) && share(table.textsIn(column), isMark) > 0.5)
      break;
    leading.push(column);
  }
  return leading;
}

/** Where the corner does not say, the side whose names look like roles has the roles. */
function guessOrientation(table: Table, labels: Column[]): void {
  const side = labels.at(-1);
  if (!side) return;
  const looksLikeRole = (name: string) => ROLE_WORDS.test(fold(name)) || Boolean(findRole(table.base, "static", name));
  const roleness = (names: string[]) =>
    share(names, (name) => looksLikeRole(name) && !isQualified(name)) - share(names, isQualified);
  const across = table
    .open()
    .flatMap((column) => (labels.includes(column) ? [] : (column.parts?.[1] ?? column.header)));
  const lead = roleness(table.textsIn(side)) - roleness(across);
  if (Math.abs(lead) >= 0.25) {
    side.field = lead > 0 ? "role" : "type";
    const [down, along] = lead > 0 ? ["roles", "permissions"] : ["permissions", "roles"];
    table.report.notes.push(`By their names, the rows are taken as ${down}, and the columns as ${along}.`);
    return;
  }
  const flags = (["role", "type"] as const).map((field) => table.columnFlag({ ...side, header: "" }, field));
  const cause = "It is not clear whether the rows are roles or permissions. Say what the first column holds.";
  table.report.fail(WHOLE_FILE, cause, { flags: joinWords(flags, "or") });
  throw table.report.error();
}

/** Of the columns that name rows: which is the object type, which the operation, and which only a category. */
function mapPermissionColumns(table: Table, labels: Column[]): void {
  const categories = labels.filter(({ header }) => isCategory(header));
  let named = labels.filter((column) => !categories.includes(column));
  if (table.column("role")) {
    // Beside a column of roles, "object" is the name of a type, unless operations go along the top.
    const grid = table.open().filter((column) => !labels.includes(column));
    const areOperations =
      grid.length > 0 &&
      share(
        grid.map(({ header }) => header),
        (header) => Boolean(operationInHeader(header)),
      ) > 0.5;
    named = named.filter((column) => areOperations || share(table.textsIn(column), isMark) < 0.5);
  }
  const take = (column: Column | undefined, field: Field) => table.column(field) ?? table.take(column, field);
  const isInner = ({ header }: Column) => HEADERS.operation.includes(fold(header));
  const outer = table.column("type") ?? named.find((column) => !isInner(column)) ?? named[0];
  const inner = named.find((column) => column !== outer && isInner(column)) ?? named.find((column) => column !== outer);
  const standsAlone = (column: Column) =>
    PERMISSIONS.includes(fold(column.header)) && table.textsIn(column).every(isQualified);

  const category = categories.pop();
  if (inner && outer && !outer.field && standsAlone(inner)) {
    outer.field = IGNORE;
    take(inner, "type");
  } else if (category && !outer && !table.column("role")) {
    take(category, "type");
  } else if (
    category &&
    outer &&
    !outer.isChosen &&
    !inner &&
    !table.column("operation") &&
    needsCategory(table, outer)
  ) {
    outer.field = undefined;
    take(category, "type");
    take(outer, "operation");
  } else {
    take(outer, "type");
    take(inner, "operation");
  }
  for (const column of [...categories, category]) if (column && !column.field) column.field = IGNORE;
}

/** "View" under two categories is two permissions. */
function needsCategory(table: Table, labels: Column): boolean {
  const texts = table.textsIn(labels);
  if (table.column("role") || texts.every(isQualified)) return false;
  const isRepeated = texts.length < table.rows.filter(({ cells }) => cells[labels.index]).length;
  return isRepeated || (OPERATIONS.includes(fold(labels.header)) && texts.every(listsOperations));
}

function askAboutStatus(table: Table, column: Column): void {
  const cause = "This column may turn rows off, which a matrix cannot do. Delete those rows, and then leave it out.";
  const flags = `${table.columnFlag(column, IGNORE)}. If it is a role or a permission, write =marks`;
  table.failHeader(column, cause, flags);
}

/** One question for a column of remarks, in place of one for each remark. */
function askIfProse(table: Table, column: Column, texts: string[]): void {
  const isAnswered = (text: string) => Object.hasOwn(table.options.marks ?? {}, text);
  if (texts.length === 0 && isRemark(column.header)) column.field = IGNORE;
  if (texts.length === 0 || texts.some((text) => isMark(text) || isAnswered(text))) return;
  if (isCategory(column.header) && table.column("type") && !needsCategory(table, table.column("type")!)) {
    column.field = IGNORE;
    return;
  }
  if (namesPermissions(column)) {
    const field = table.column("type") ? "operation" : "type";
    const cause = `This column names permissions, and has no marks. This may be a list of grants.`;
    return table.failHeader(column, cause, `${flag("from", "grants")}, or ${table.columnFlag(column, field)}`);
  }
  const isLong = texts.length > 2 && share(texts, (text) => text.length > LONGEST_MARKS) > 0.5;
  if (!isRemark(column.header) && !isLong) return;
  const examples = joinWords(column.samples.map(quote));
  const cause = `This column has remarks, not marks: ${examples}. They could narrow what their rows grant.`;
  table.failHeader(
    column,
    cause,
    `${table.columnFlag(column, IGNORE)}, but only if nothing in it limits what a row grants`,
  );
}
