import { joinWords, quote } from "../../base/text/phrases";
import { atLine, WHOLE_FILE, type Report } from "../report";
import { parseMatcher, type Syntax } from "./matcher-syntax";
import {
  comparisonsOf,
  MatcherInterpreter,
  REQUEST_DOMAIN,
  termsOf,
  type Comparison,
  type Matcher,
  type Operand,
  type Term,
} from "./matcher";
import { isPatternFunction, patternTest } from "./patterns/functions";
import { isUnsupportedPattern } from "./patterns/unsupported";
import { hasSureName, PART_WORDS, partsOfRequest, type Part } from "./request-fields";
import { readSettings, type Setting } from "./settings";

type Effect = "allow" | "allowUnlessDenied" | "allowByDefault";

export interface CasbinModel {
  matcher: Matcher;
  effect: Effect;
  /** Which field of a "p" line is its effect, or -1. */
  effectIndex: number;
  /** The fields of a "p" line that the matcher reads. */
  readIndexes: number[];
  /** How many fields each type of line has that the matcher reads. */
  widths: Map<string, number>;
  /** The role definitions through which subjects are looked up. */
  subjectLookups: string[];
  hasDomains: boolean;
  /** Whether the object is matched by pattern, and so is an object's id rather than its type. */
  objectsAreIds: boolean;
}

const EFFECTS = new Map<string, Effect>([
  ["some(where(p.eft==allow))", "allow"],
  ["some(where(p.eft==allow))&&!some(where(p.eft==deny))", "allowUnlessDenied"],
  ["!some(where(p.eft==deny))", "allowByDefault"],
]);

const REQUIRED = ["request_definition r", "policy_definition p", "policy_effect e", "matchers m"];

/** Each line is worked out once for each way of getting through the matcher. */
const MOST_ALTERNATIVES = 256;

const fieldsOf = ({ value }: Setting) => value.split(",").map((field) => field.trim());

/** Refuses, by name, all that a policy of ours could not decide in the same way. */
export function readCasbinModel(text: string, report: Report): CasbinModel {
  const settings = readSettings(text, report);
  report.throwIfAny();
  const [request, policy, effectSetting, matcherSetting] = REQUIRED.map(
    (key) =>
      settings.get(key) ?? report.fail(WHOLE_FILE, `The model has no [${key.replace(" ", "] with a line for ")}.`),
  );
  if (!request || !policy || !effectSetting || !matcherSetting) throw report.error();
  const refuse = ({ line }: Setting, what: string) =>
    report.fail(atLine(line), `${what} cannot be carried over exactly.`);

  const effect = EFFECTS.get(effectSetting.value.replace(/\s/g, ""));
  if (!effect) refuse(effectSetting, effectInWords(effectSetting.value));

  const syntax = parseMatcher(matcherSetting.value, atLine(matcherSetting.line));
  // A plain matcher treats the object and the action alike. With patterns, it matters which is which.
  const isPlain = isPlainMatcher(syntax);
  const parts = partsOfRequest(fieldsOf(request), isPlain ? "position" : "name");
  if (!parts) {
    const expected = "a subject, an object, an action and perhaps a domain";
    refuse(request, `The request ${quote(request.value)}, which is not ${expected},`);
    throw report.error();
  }

  const policyFields = fieldsOf(policy);
  const roleWidths = roleWidthsIn(settings);
  const refuseInMatcher = (construct: string) => refuse(matcherSetting, construct);
  const matcher = new MatcherInterpreter({ parts, policyFields, roleWidths }, refuseInMatcher).read(syntax);
  if (!matcher) throw report.error();
  faultsOf(matcher, parts).forEach(refuseInMatcher);
  if (!effect) throw report.error();
  report.throwIfAny();
  const isSelfEvident = [...parts].every(([field, part]) => hasSureName(field) && reads(matcher, part));
  if (!isSelfEvident) report.notes.push(partsInWords(parts, matcher));

  const comparisons = comparisonsOf(matcher);
  const lookups = comparisons.filter((comparison) => comparison.kind === "lookup");
  const readRoles = [...roleWidths].filter(([type]) => lookups.some(({ through }) => through === type));
  return {
    matcher,
    effect,
    effectIndex: policyFields.lastIndexOf("eft"),
    readIndexes: termsOf(matcher).flatMap(indexesReadBy),
    widths: new Map([["p", policyFields.length], ...readRoles]),
    subjectLookups: [...new Set(lookups.filter(({ part }) => part === "sub").map(({ through }) => through))],
    hasDomains: reads(matcher, "dom"),
    objectsAreIds: comparisons.some(({ part, kind }) => part === "obj" && kind === "pattern"),
  };
}

function effectInWords(effect: string): string {
  if (/priority/i.test(effect)) return `The priority effect ${quote(effect)}`;
  return `The ${effect.includes("deny") ? "deny " : ""}effect ${quote(effect)}`;
}

function partsInWords(parts: Map<string, Part>, matcher: Matcher): string {
  const meaningOf = (part: Part) => (reads(matcher, part) ? `the ${PART_WORDS[part]}` : "never read by the matcher");
  return `In a request, ${joinWords([...parts].map(([field, part]) => `r.${field} is ${meaningOf(part)}`))}.`;
}

function isPlainMatcher(syntax: Syntax): boolean {
  if (syntax.kind === "call") return !isPatternFunction(syntax.name);
  if (syntax.kind !== "binary") return true;
  return syntax.operator !== "||" && isPlainMatcher(syntax.left) && isPlainMatcher(syntax.right);
}

/** Casbin reads g, g2, g3 and so on, up to the first that is missing. */
function roleWidthsIn(settings: Map<string, Setting>): Map<string, number> {
  const widths = new Map<string, number>();
  for (let type = "g"; ; type = `g${widths.size + 1}`) {
    const definition = settings.get(`role_definition ${type}`);
    if (!definition) return widths;
    widths.set(type, definition.value.split("_").length - 1);
  }
}

function reads(matcher: Matcher, part: Part): boolean {
  const readsDomain = (comparison: Comparison) => comparison.kind === "lookup" && comparison.within === REQUEST_DOMAIN;
  return comparisonsOf(matcher).some(
    (comparison) => comparison.part === part || (part === "dom" && readsDomain(comparison)),
  );
}

function faultsOf(matcher: Matcher, parts: Map<string, Part>): string[] {
  const faults: string[] = [];
  for (const comparison of comparisonsOf(matcher)) {
    if (comparison.kind !== "pattern" || !("text" in comparison.operand)) continue;
    try {
      patternTest(comparison.name, comparison.operand.text);
    } catch (error) {
      if (!isUnsupportedPattern(error)) throw error;
      faults.push(`The ${comparison.name} pattern ${quote(comparison.operand.text)}, which ${error.message},`);
    }
  }
  for (const [field, part] of parts)
    if (part !== "dom" && !reads(matcher, part))
      faults.push(`A matcher that does not compare r.${field} with the policy`);
  if (countAlternatives(matcher) > MOST_ALTERNATIVES)
    faults.push(`A matcher with more than ${MOST_ALTERNATIVES} combinations of alternatives`);
  return faults;
}

function countAlternatives(matcher: Matcher): number {
  if (matcher.kind === "and") return countAlternatives(matcher.left) * countAlternatives(matcher.right);
  if (matcher.kind === "or") return countAlternatives(matcher.left) + countAlternatives(matcher.right);
  return 1;
}

function indexesReadBy(term: Term): number[] {
  const operands = term.kind === "line" ? [term.left, term.right] : [term.operand];
  if (term.kind === "lookup" && typeof term.within === "object") operands.push(term.within);
  return operands.flatMap(indexesIn);
}

function indexesIn(operand: Operand): number[] {
  if ("joined" in operand) return operand.joined.flatMap(indexesIn);
  return "index" in operand ? [operand.index] : [];
}
