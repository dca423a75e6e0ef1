import { own } from "../../base/json";
import { count, joinFew, joinWords, quote } from "../../base/text/phrases";
import type { Choice } from "../options";
import { flag } from "../report";
import { fold } from "./headers";
import { isStatusField, type Column } from "./layout";
import type { Row } from "./sheet";
import { isDisabledBy, statusFieldOf } from "./status-words";
import type { Table } from "./table";
import { judgeTogether } from "./yes-no";

/** What options call an empty cell. */
export const EMPTY = "(empty)";
const ACCOUNT_DISABLED_BIT = 2;
/** A column with more is no status. */
const MOST_VALUES = 100;

type Verdict = Choice<"status"> | "silent" | undefined;

const verdictFor = (isDisabled: boolean | undefined): Verdict =>
  isDisabled === undefined ? undefined : isDisabled ? "disabled" : "enabled";

/** What each value of one column means, by the header and the words alone. */
function knownVerdicts(table: Table, column: Column, texts: string[]): (text: string) => Verdict {
  const key = fold(column.label);
  // The header wins, or calling "Enabled" the column of the disabled would disable the wrong people.
  const byHeader = statusFieldOf(column.label);
  const polarity = byHeader === "enabled" || byHeader === "disabled" ? byHeader : column.field;
  const isYes = judgeTogether(texts);
  return (text) => {
    if (text === "" && key === table.known?.emptyIsNo) return "disabled";
    if (text === "") return polarity === "disabled" || key === "newstatus" ? "silent" : undefined;
    if (key === "useraccountcontrol")
      return /^\d{1,9}$/.test(text) ? verdictFor((Number(text) & ACCOUNT_DISABLED_BIT) !== 0) : undefined;
    if (table.known?.enabledWords?.includes(fold(text))) return "enabled";
    const byWord = isDisabledBy(text);
    if (byWord !== undefined || polarity === "status") return verdictFor(byWord);
    const yes = isYes(text);
    return yes === undefined ? undefined : verdictFor(yes === (polarity === "disabled"));
  };
}

/** For each value of a column, whether it disables. It asks about those that are not known. */
function readColumn(table: Table, column: Column, isAlone: boolean): Map<string, Verdict> {
  const tally = table.tally([column]);
  const verdicts = new Map<string, Verdict>();
  if (tally.size > MOST_VALUES) {
    const cause = `This column has ${count(tally.size, "different value")}, which is too many for a status.`;
    table.failHeader(column, cause, table.columnFlag(column, "MEANING"));
    return verdicts;
  }
  const knownVerdictOf = knownVerdicts(table, column, [...tally.keys()]);
  const title = column.header || `${column.index + 1}`;
  for (const [text, { cells, row }] of tally) {
    const name = text || EMPTY;
    const key = `${title}:${name}`;
    const known = knownVerdictOf(text);
    // "Yes" may mean opposite things in two columns.
    const byName = isAlone || !known ? own(table.options.statuses, name) : undefined;
    const verdict = own(table.options.statuses, key) ?? byName ?? known;
    verdicts.set(text, verdict);
    const about = column.header || `Column ${title}`;
    if (verdict !== "silent") table.layout.statuses.push({ key, text: name, cells, meaning: verdict, about });
    if (verdict) continue;
    const flags = ["disabled", "enabled"].map((meaning) => flag("status", `${isAlone ? name : key}=${meaning}`));
    const cause = `It is not clear whether ${text ? quote(text) : "an empty status"} means enabled or disabled.`;
    table.report.fail(table.placeOf(row, column), cause, { flags: joinWords(flags, "or"), option: "statuses" });
  }
  const disabling = [...verdicts].flatMap(([text, verdict]) => (verdict === "disabled" ? quote(text) : []));
  if (fold(column.header) !== "disabled" && ![...verdicts.values()].includes(undefined)) {
    const outcome = disabling.length > 0 ? `${joinFew(disabling, 6, "or")} means disabled` : "every row is enabled";
    table.report.notes.push(`The column ${quote(title)} is taken as the status: ${outcome}.`);
  }
  return verdicts;
}

/** Tells whether a row is disabled, which it is if any status column says so. Undefined where none says anything. */
export function statusReader(table: Table): (row: Row) => boolean | undefined {
  const columns = table.columns.filter(({ field, samples }) => isStatusField(field) && samples.length > 0);
  const readings = columns.map((column) => ({ column, verdicts: readColumn(table, column, columns.length === 1) }));
  return ({ cells }) => {
    const said = readings.map(({ column, verdicts }) => verdicts.get(cells[column.index] ?? ""));
    return said.includes("disabled") ? true : said.includes("enabled") ? false : undefined;
  };
}

/** Divides a list of assignments or grants into the rows that count and those that its status turns off. */
export function rowsByStatus(table: Table): { enabled: Row[]; disabled: Row[] } {
  const isDisabled = statusReader(table);
  const disabled = new Set(table.rows.filter(isDisabled));
  if (disabled.size > 0) {
    const numbers = joinFew([...disabled].map(({ number }) => `${number}`));
    const rows = disabled.size === 1 ? `Row ${numbers} grants` : `Rows ${numbers} grant`;
    table.report.notes.push(`${rows} nothing, by the status. That takes away nothing that is granted elsewhere.`);
  }
  return { enabled: table.rows.filter((row) => !disabled.has(row)), disabled: [...disabled] };
}
