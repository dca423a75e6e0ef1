import { count } from "../../base/text/phrases";
import { atLine, type Report } from "../report";
import { ConditionFinder, type Condition } from "./conditions";
import { lineAsWritten, readCasbinLines, type Line, type Lines } from "./lines";
import { Links } from "./links";
import type { CasbinModel } from "./model";

/** A "p" line, with the ways in which a request matches it. */
export interface Rule {
  line: Line;
  allows: boolean;
  conditions: Condition[];
}

export interface CasbinPolicy {
  model: CasbinModel;
  lines: Lines;
  rules: Rule[];
  /** By the role definition, for those that the matcher reads. */
  links: Map<string, Links>;
}

/** With no "p" line, Casbin tries the matcher on empty fields, so a superuser still gets through. */
const BLANK_LINE: Line = { number: 1, type: "p", fields: [] };

export const isWritten = (line: Line) => line !== BLANK_LINE;

export function readCasbinPolicy(text: string, model: CasbinModel, report: Report): CasbinPolicy {
  const lines = readCasbinLines(text, model, report);
  const ruleLines = lines.get("p") ?? [BLANK_LINE];
  const effectOf = ({ fields }: Line) => fields[model.effectIndex] || "allow";
  if (model.effect !== "allow")
    refuseDenials(
      ruleLines.filter((line) => effectOf(line) === "deny"),
      report,
    );

  const finder = new ConditionFinder(model, report);
  const rules = ruleLines.map((line) => ({ line, allows: effectOf(line) === "allow", conditions: finder.of(line) }));
  const idle = rules.filter(({ line, allows, conditions }) => isWritten(line) && (!allows || conditions.length === 0));
  report.leaveOut(
    "Lines that allow nothing",
    idle.map(({ line }) => lineAsWritten(line)),
  );
  const unread = [...lines].flatMap(([type, ofType]) => (model.widths.has(type) ? [] : ofType));
  report.leaveOut("Lines that the matcher never reads", unread.map(lineAsWritten));
  if (model.effect === "allowByDefault") {
    report.notes.push("The model allows whatever no line denies, and no line denies. So every user may do everything.");
    rules.push({ line: BLANK_LINE, allows: true, conditions: [{}] });
  }

  const links = new Map<string, Links>();
  for (const [type, width] of model.widths)
    if (type !== "p") links.set(type, new Links(lines.get(type) ?? [], width === 3));
  return { model, lines, rules, links };
}

function refuseDenials([first, ...others]: Line[], report: Report): void {
  if (!first) return;
  const which = others.length > 0 ? `this deny line and ${count(others.length, "other")}` : "this deny line";
  report.fail(
    atLine(first.number),
    `The deny effect of ${which} cannot be carried over: roles only add up, so what is denied would be allowed.`,
  );
}
