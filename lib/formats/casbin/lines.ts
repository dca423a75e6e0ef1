import { parse } from "csv-parse/sync";
import { addTo } from "../../base/collections";
import { count, quote } from "../../base/text/phrases";
import { nfc } from "../../base/text/unicode";
import { LIMITS } from "../../policy/limits";
import { atLine, type Report } from "../report";
import type { CasbinModel } from "./model";

/** As Casbin splits a line: CSV, except that a comma inside parentheses divides nothing. */
function fieldsIn(line: string): string[] | undefined {
  let tokens = line.split(",").map((token) => token.trim());
  try {
    if (line.includes('"')) tokens = parse(line, { trim: true, relax_quotes: true })[0]!;
  } catch {
    return undefined;
  }
  const fields: string[] = [];
  let depth = 0;
  for (const token of tokens) {
    fields.push(depth === 0 ? token : `${fields.pop()},${token}`);
    depth += token.split("(").length - token.split(")").length;
  }
  while (fields.at(-1) === "") fields.pop();
  return depth === 0
    ? fields.map((field) =>
        field
          .replace(/^"(.*)"$/, "$1")
          .replaceAll('""', '"')
          .trim(),
      )
    : undefined;
}

/** The fields of each line of a policy, by the line's type. */
export function readCasbinLines(text: string, model: CasbinModel, report: Report): Map<string, string[][]> {
  const lines = new Map<string, string[][]>();
  const spellings = new Map<string, string>();
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    if (/^\s*#|^[\s,]*$/.test(line)) continue;
    const fail = (message: string) => report.fail(atLine(index + 1), message);
    const [type, ...fields] = fieldsIn(line) ?? [];
    const width = model.widths.get(type!) ?? fields.length;
    const lacksOnlyEffect = type === "p" && fields.length === width - 1 && model.effectIndex === width - 1;
    if (type === undefined) fail("A quotation mark or a parenthesis is never closed.");
    else if (!/^[pg]\d*$/.test(type)) fail(`A line starts with "p," or "g,", not with ${quote(type)}.`);
    else if (fields.length !== width && !lacksOnlyEffect)
      fail(`The model gives "${type}" ${count(width, "field")}, and this line has ${fields.length}.`);
    else if (fields.some((field) => field === "" || field.length > LIMITS.nameLength))
      fail(`A field cannot be empty, or longer than ${LIMITS.nameLength} characters.`);
    else addTo(lines, type, fields.map(nfc));
    for (const field of fields) {
      if ((spellings.get(nfc(field)) ?? field) !== field)
        fail(`${quote(field)} is spelled in two Unicode forms, which are two names to Casbin and would be one here.`);
      else spellings.set(nfc(field), field);
    }
  }
  return lines;
}
