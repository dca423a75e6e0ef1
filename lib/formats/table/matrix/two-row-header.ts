import { isKnownHeader } from "../headers";
import type { Row } from "../sheet";
import { isYesOrNo } from "../yes-no";

/**
 * Where merged cells group a matrix's columns, each column's two headers, such as "payroll" above "view".
 * Undefined if the second row is data.
 */
export function joinHeaderRows(upper: Row, lower: Row | undefined): [string, string][] | undefined {
  if (!lower) return undefined;
  const corner = lower.cells[0] ?? "";
  const hasOneCorner = corner === "" || corner === upper.cells[0] || (upper.cells[0] === "" && isKnownHeader(corner));
  const isSpanned = (cell: string, index: number) =>
    index > 1 && cell !== "" && ["", upper.cells[index - 1]].includes(upper.cells[index] ?? "");
  if (!hasOneCorner || !lower.cells.some(isSpanned) || lower.cells.some(isYesOrNo)) return undefined;

  let group = "";
  return Array.from({ length: Math.max(upper.width, lower.width) }, (_, index) => {
    const own = lower.cells[index] ?? "";
    const above = upper.cells[index] ?? "";
    const pair: [string, string] = [own ? above || group : above, own === above ? "" : own];
    group = pair[1] ? pair[0] : "";
    return pair;
  });
}
