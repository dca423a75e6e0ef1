import { quote } from "../../base/text/phrases";
import { atLine, WHOLE_FILE, type Report } from "../report";

export type Part = "sub" | "dom" | "obj" | "act";

/** How the matcher compares one part of a request. */
export interface Comparison {
  /** The field of a "p" line. */
  index: number;
  /** The role definition that it goes through, such as "g". Without one, the two must be equal. */
  through?: string;
}

export interface CasbinModel {
  parts: Record<Exclude<Part, "dom">, Comparison> & { dom?: Comparison };
  effectIndex: number;
  /** How many fields each type of line has that the matcher reads. */
  widths: Map<string, number>;
}

interface Setting {
  value: string;
  line: number;
}

const NAMES: Record<Part, RegExp> = {
  sub: /^(sub|subject|user)$/,
  dom: /^(dom|domain|tenant)$/,
  obj: /^(obj|object|res|resource)$/,
  act: /^(act|action|op|operation)$/,
};
const USUAL_ORDER: Record<number, Part[]> = { 3: ["sub", "obj", "act"], 4: ["sub", "dom", "obj", "act"] };

/** By "section key", with Casbin's rules for comments and continued lines. */
function settingsIn(text: string, report: Report): Map<string, Setting> {
  const settings = new Map<string, Setting>();
  let section = "";
  let pending = "";
  let start = 0;
  for (const [index, written] of text.split(/\r\n?|\n/).entries()) {
    const line = written.replace(/[#;].*/, "").trim();
    if (!pending) start = index + 1;
    if (/^\[.*\]$/.test(line)) section = line.slice(1, -1);
    else if (line.endsWith("\\")) pending += line.slice(0, -1).trim();
    else if (line) {
      const [, key, value = ""] = /^(\w+)\s*=\s*(.*)$/.exec(pending + line) ?? [];
      if (key) settings.set(`${section} ${key}`, { value, line: start });
      else
        report.fail(atLine(start), "Expected a line such as r = sub, obj, act. Give the model first, then the policy.");
      pending = "";
    }
  }
  if (pending) report.fail(atLine(start), "This line is continued, but nothing follows it.");
  return settings;
}

const fieldsOf = ({ value }: Setting) => value.split(",").map((field) => field.trim());

/** Refuses, by name, all that a policy of ours could not decide in the same way. */
export function readCasbinModel(text: string, report: Report): CasbinModel {
  const settings = settingsIn(text, report);
  report.throwIfAny();
  const [request, policy, effect, matcher] = [
    "request_definition r",
    "policy_definition p",
    "policy_effect e",
    "matchers m",
  ].map(
    (key) =>
      settings.get(key) ?? report.fail(WHOLE_FILE, `The model has no [${key.replace(" ", "] with a line for ")}.`),
  );
  if (!request || !policy || !effect || !matcher) throw report.error();
  const refuse = ({ line }: Setting, what: string) =>
    report.fail(atLine(line), `${what} cannot be carried over exactly.`);

  if (effect.value.replace(/\s/g, "") !== "some(where(p.eft==allow))") {
    const kind = /priority/i.test(effect.value) ? "priority " : /deny/.test(effect.value) ? "deny " : "";
    refuse(effect, `The ${kind}effect ${quote(effect.value)}`);
  }
  const requestFields = fieldsOf(request);
  const policyFields = fieldsOf(policy);
  const order = requestFields.map(
    (field, index) =>
      (Object.keys(NAMES) as Part[]).find((part) => NAMES[part].test(field)) ??
      USUAL_ORDER[requestFields.length]?.[index],
  );
  if (!USUAL_ORDER[order.length]?.every((part) => order.includes(part))) {
    refuse(
      request,
      `The request ${quote(request.value)}, which is not a subject, an object, an action and perhaps a domain,`,
    );
    throw report.error();
  }

  const parts: Partial<Record<Part, Comparison>> = {};
  const widths = new Map([["p", policyFields.length]]);
  const domains: string[] = [];
  const terms = termsOf(matcher.value);
  let understood = 0;
  for (const term of terms) {
    const { left = "", right = "", through, domain } = readTerm(term) ?? {};
    const part = order[requestFields.indexOf(left)];
    const index = policyFields.indexOf(right);
    const definition = settings.get(`role_definition ${through}`)?.value.replace(/\s/g, "");
    const fits = !through || (part !== "dom" && definition === (domain ? "_,_,_" : "_,_"));
    if (!part || index < 0 || parts[part] || !fits) {
      refuse(matcher, `The custom matcher ${quote(term)}`);
      continue;
    }
    understood++;
    parts[part] = { index, through };
    if (through) widths.set(through, domain ? 3 : 2);
    if (domain) domains.push(domain);
  }
  if (understood === terms.length) {
    for (const [index, part] of order.entries())
      if (!parts[part!]) refuse(matcher, `A matcher that does not compare r.${requestFields[index]} with the policy`);
    const theDomain = [`r.${requestFields[order.indexOf("dom")]}`, `p.${policyFields[parts.dom?.index ?? -1]}`];
    for (const domain of domains)
      if (!theDomain.includes(domain)) refuse(matcher, `A role that is looked up within ${domain}`);
  }
  report.throwIfAny();
  return { parts: parts as CasbinModel["parts"], effectIndex: policyFields.indexOf("eft"), widths };
}

/** What is joined by "&&", at any depth of parentheses. Anything with "||" in it stays whole. */
function termsOf(written: string): string[] {
  const expression = written.trim();
  const cuts: number[] = [];
  let depth = 0;
  let isWrapped = expression.startsWith("(");
  for (const { 0: token, index } of expression.matchAll(/[()]|&&|\|\|/g)) {
    if (token === "(") depth++;
    else if (token === ")") isWrapped = (--depth > 0 || index === expression.length - 1) && isWrapped;
    else if (depth === 0 && token === "||") return [expression];
    else if (depth === 0) cuts.push(index);
  }
  if (cuts.length === 0)
    return isWrapped && depth === 0 && expression.endsWith(")") ? termsOf(expression.slice(1, -1)) : [expression];
  return [-2, ...cuts].flatMap((cut, at) => termsOf(expression.slice(cut + 2, cuts[at])));
}

function readTerm(term: string): Partial<Record<"left" | "right" | "through" | "domain", string>> | undefined {
  const forms = [
    /^r\.(?<left>\w+)==p\.(?<right>\w+)$/,
    /^p\.(?<right>\w+)==r\.(?<left>\w+)$/,
    /^(?<through>g\d*)\(r\.(?<left>\w+),p\.(?<right>\w+)(,(?<domain>[rp]\.\w+))?\)$/,
  ];
  return forms.map((form) => form.exec(term.replace(/\s/g, ""))?.groups).find(Boolean);
}
