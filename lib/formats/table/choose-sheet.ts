import { count, joinFew, quote } from "../../base/text/phrases";
import type { TableKind } from "../kinds";
import type { ReadOptions } from "../options";
import { WHOLE_FILE, type Report } from "../report";
import { isKnownHeader, TOP_ROWS } from "./headers";
import { recogniseExport } from "./known-exports";
import type { NamedSheet } from "./sheet";
import { isYesOrNo } from "./yes-no";

const hasHeader = ({ rows }: NamedSheet) =>
  rows.slice(0, TOP_ROWS).some(({ cells }) => cells.some(isKnownHeader) || recogniseExport(cells));

function hasMarks({ rows }: NamedSheet): boolean {
  const cells = rows.slice(1, TOP_ROWS).flatMap((row) => row.cells.slice(1).filter(Boolean));
  return cells.filter(isYesOrNo).length * 3 > cells.length;
}

/** Another sheet or table may explain the marks, with a row for each. */
function legendIn({ rows }: NamedSheet): string[] {
  return rows.slice(0, TOP_ROWS).flatMap(({ cells }) => {
    const [mark = "", ...meaning] = cells.filter(Boolean);
    return isYesOrNo(mark) && !/^\d/.test(mark) && meaning.length > 0 ? `${mark} = ${meaning.join(" ")}` : [];
  });
}

/** Of a workbook's sheets or a document's tables, the one that is meant. It asks if that is not plain. */
export function chooseSheet(
  sheets: NamedSheet[],
  kind: TableKind | undefined,
  { sheet: wanted }: ReadOptions,
  report: Report,
): NamedSheet {
  const isMarkdown = sheets[0]?.format === "markdown";
  const noun = isMarkdown ? "table" : "sheet";
  const isNamed = ({ name }: NamedSheet) => name === wanted || (isMarkdown && name.startsWith(`${wanted}:`));
  const seeksMatrix = kind === "matrix" || (kind === undefined && isMarkdown);
  const matrices = seeksMatrix ? sheets.filter(hasMarks) : [];
  const likely = matrices.length > 0 ? matrices : sheets.length > 1 ? sheets.filter(hasHeader) : sheets;
  const [chosen, ...rivals] = wanted ? sheets.filter(isNamed) : likely;
  if (!chosen || rivals.length > 0) {
    const keyOf = (name: string) => (isMarkdown ? name.split(":")[0]! : name);
    report.ask(WHOLE_FILE, {
      option: "sheet",
      text: wanted
        ? `There is no ${noun} ${quote(wanted)}.`
        : isMarkdown
          ? `The document has several tables: ${joinFew(
              sheets.map(({ name }) => quote(name)),
              12,
            )}.`
          : "The workbook has several sheets.",
      choices: Object.fromEntries(
        sheets.map(({ name, rows }) => [keyOf(name), `${name} (${count(rows.length, "row")})`]),
      ),
    });
    throw report.error();
  }
  const others = sheets.filter((sheet) => sheet !== chosen).map(({ name }) => quote(name));
  if (others.length > 0)
    report.notes.push(`Read the ${noun} ${quote(chosen.name)}, and not ${joinFew(others, 12, "or")}.`);
  return {
    ...chosen,
    remarks: [...(chosen.remarks ?? []), ...sheets.filter((sheet) => sheet !== chosen).flatMap(legendIn)],
  };
}
