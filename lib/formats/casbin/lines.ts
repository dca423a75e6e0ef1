import { parse } from "csv-parse/sync";
import { addTo } from "../../base/collections";
import { count, quote } from "../../base/text/phrases";
import { nfc } from "../../base/text/unicode";
import { LIMITS } from "../../policy/limits";
import { atLine, type Report } from "../report";
import type { CasbinModel } from "./model";

export interface Line {
  number: number;
  type: string;
  /** Not yet in NFC, since that could change what a pattern means. */
  fields: string[];
}

/** By their type, such as "p" or "g2". */
export type Lines = Map<string, Line[]>;

const COMMENT_OR_BLANK = /^\s*(#|\/\/|;)|^[\s,]*$/;

export const lineAsWritten = ({ type, fields }: Line) => nfc([type, ...withoutEmptyEnd(fields, 0)].join(", "));

/** As Casbin splits a line: CSV, except that a comma inside parentheses divides nothing. */
function fieldsIn(line: string): string[] | undefined {
  let tokens = line.split(",").map((token) => token.trim());
  try {
    if (line.includes('"')) tokens = parse(line, { trim: true, relax_quotes: true }).flat();
  } catch {
    return undefined;
  }
  const fields: string[] = [];
  let depth = 0;
  for (const token of tokens) {
    fields.push(depth === 0 ? token : `${fields.pop()},${token}`);
    depth += token.split("(").length - token.split(")").length;
  }
  return depth === 0 ? fields.map(unquoted) : undefined;
}

function unquoted(field: string): string {
  const isQuoted = field.startsWith('"') && field.endsWith('"');
  return (isQuoted ? field.slice(1, -1) : field).replaceAll('""', '"').trim();
}

/** Databases and spreadsheets fill every line up to the same width. */
function withoutEmptyEnd(fields: string[], width: number): string[] {
  const lastFilled = fields.findLastIndex((field) => field !== "");
  return fields.slice(0, Math.max(width, lastFilled + 1));
}

function faultOf({ type, fields }: Line, model: CasbinModel): string | undefined {
  if (!/^[pg]\d*$/.test(type)) return `A line starts with "p," or "g,", not with ${quote(type)}.`;
  const width = model.widths.get(type);
  if (width === undefined) return undefined;
  const least = type === "p" ? Math.max(...model.readIndexes) + 1 : width;
  // Casbin ignores further fields, but any other than this one shows that the files do not belong together.
  const most = type === "p" && fields[width] === "allow" ? width + 1 : width;
  if (fields.length < least || fields.length > most)
    return `The model gives "${type}" ${count(width, "field")}, and this line has ${fields.length}.`;
  if (type === "p") return undefined;
  const [name, group] = fields;
  if (!name || !group || fields.some((field) => field.length > LIMITS.nameLength))
    return `A name cannot be empty, or longer than ${LIMITS.nameLength} characters.`;
  return undefined;
}

export function readCasbinLines(text: string, model: CasbinModel, report: Report): Lines {
  const lines: Lines = new Map();
  const spellings = new Map<string, string>();
  for (const [index, written] of text.split(/\r\n?|\n/).entries()) {
    if (COMMENT_OR_BLANK.test(written)) continue;
    const fail = (message: string) => report.fail(atLine(index + 1), message);
    const [type, ...fields] = fieldsIn(written) ?? [];
    if (type === undefined) {
      fail("A quotation mark or a parenthesis is never closed.");
      continue;
    }
    const line = { number: index + 1, type, fields: withoutEmptyEnd(fields, model.widths.get(type) ?? 0) };
    const fault = faultOf(line, model);
    if (fault) fail(fault);
    else addTo(lines, type, line);
    for (const field of fields) {
      if ((spellings.get(nfc(field)) ?? field) !== field)
        fail(`${quote(field)} is spelled in two Unicode forms, which are two names to Casbin and would be one here.`);
      else spellings.set(nfc(field), field);
    }
  }
  return lines;
}
