import { joinFew, quote } from "../../base/text/phrases";
import { atCell, type Report } from "../report";
import type { Row } from "./sheet";

// The ways in which people take rows back without deleting them.

const WITHDRAWING_HEADING =
  /^\W{0,5}(\d[\d.]* )?(explicit(ly)? )?((denied|deny|revoked|forbidden|prohibited|removed|deprecated|obsolete|disabled|inactive|expired|not allowed|no longer|do not use|leavers|former|terminated|ex-\w+)(?![\w:.-])|퇴사자|退職者|廃止|폐기)/i;
const STRUCK_THROUGH = /^~~.*~~$/s;

/** As Markdown writes it. A workbook's cells are brought into that form. */
export const struckThrough = (text: string) => `~~${text}~~`;
export const isStruckThrough = (text: string) => text.startsWith("~~") && STRUCK_THROUGH.test(text);
export const STRUCK_ADVICE = "This is struck through. Delete it if it no longer holds, or take the line away.";

/** Refuses a section whose heading withdraws it, and tells of hidden rows. */
export function checkWithdrawn(rows: Row[], header: Row | undefined, report: Report): void {
  for (const [index, text] of header?.cells.entries() ?? [])
    if (isStruckThrough(text)) report.fail(atCell(header!.number, index), STRUCK_ADVICE);
  for (const { number, cells } of (header?.cells.length ?? 0) > 1 ? rows.slice(0, -1) : []) {
    if (cells.length > 1 || !WITHDRAWING_HEADING.test(cells[0]!)) continue;
    const cause = `The rows under ${quote(cells[0]!)} would count like any others.`;
    report.fail(atCell(number, 0), `${cause} Delete them, or delete this heading if they hold.`);
  }
  const hidden = rows.filter(({ isHidden }) => isHidden).map(({ number }) => `${number}`);
  if (hidden.length > 0) report.notes.push(`Hidden rows count like the others: ${joinFew(hidden)}.`);
}
