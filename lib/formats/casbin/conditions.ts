import { getOrCreate } from "../../base/collections";
import { formatNumber, quote } from "../../base/text/phrases";
import { nfc } from "../../base/text/unicode";
import { LIMITS } from "../../policy/limits";
import { joinKey } from "../../policy/model";
import { LONGEST_PATTERN } from "../../rules/functions";
import { atLine, type Report } from "../report";
import type { Line } from "./lines";
import { REQUEST_DOMAIN, type Comparison, type Matcher, type Operand } from "./matcher";
import type { CasbinModel } from "./model";
import { patternTest, type PatternFunction } from "./patterns/functions";
import { equalTo, passesEverything, type TextTest } from "./patterns/text-test";
import { isUnsupportedPattern } from "./patterns/unsupported";
import type { Part } from "./request-fields";

/** Passed by the group `text`, and by whatever has it through the links of a role definition. */
export interface Lookup {
  kind: "lookup";
  text: string;
  through: string;
  within?: string | typeof REQUEST_DOMAIN;
}

export type Test = TextTest | Lookup;

/** One way in which a request matches a line. A part with no test may be anything. */
export type Condition = Partial<Record<Part, Test>>;

const ALWAYS: Condition[] = [{}];
const NEVER: Condition[] = [];

const partsOf = (condition: Condition) => Object.keys(condition) as Part[];

const isAlways = (conditions: Condition[]) => conditions.some((condition) => partsOf(condition).length === 0);

export function keyOfTest(test: Test | undefined): unknown[] {
  if (test?.kind !== "lookup") return [test?.kind, test?.text];
  return [test.through, test.text, test.within === REQUEST_DOMAIN || test.within];
}

export const keyOfCondition = ({ sub, dom, obj, act }: Condition) =>
  JSON.stringify([sub, dom, obj, act].map(keyOfTest));

function valueOf(operand: Operand, line: Line): string {
  if ("joined" in operand) return operand.joined.map((piece) => valueOf(piece, line)).join("");
  return "text" in operand ? operand.text : (line.fields[operand.index] ?? "");
}

/** Puts a line's fields into the matcher, which leaves conditions on the request alone. */
export class ConditionFinder {
  private readonly patterns = new Map<string, TextTest>();

  constructor(
    private readonly model: CasbinModel,
    private readonly report: Report,
  ) {}

  /** Stops early where Casbin does, so a pattern that Casbin never tries is no fault. */
  of(line: Line, matcher: Matcher = this.model.matcher): Condition[] {
    if (matcher.kind === "line") {
      const areEqual = valueOf(matcher.left, line) === valueOf(matcher.right, line);
      return areEqual === matcher.wantsEqual ? ALWAYS : NEVER;
    }
    if (matcher.kind !== "and" && matcher.kind !== "or") return this.compare(matcher, line);
    const left = this.of(line, matcher.left);
    if (matcher.kind === "or") return isAlways(left) ? ALWAYS : eitherOf(left, this.of(line, matcher.right));
    if (left.length === 0) return NEVER;
    const right = this.of(line, matcher.right);
    return left.flatMap((first) => right.flatMap((second) => bothOf(first, second)));
  }

  private compare(comparison: Comparison, line: Line): Condition[] {
    const value = valueOf(comparison.operand, line);
    const isName = comparison.kind !== "pattern" && !(comparison.part === "obj" && this.model.objectsAreIds);
    const longest = isName ? LIMITS.nameLength : LONGEST_PATTERN;
    if (value.length > longest) {
      this.report.fail(atLine(line.number), `${quote(value)} is longer than ${formatNumber(longest)} characters.`);
      return NEVER;
    }
    const test = this.testOf(comparison, value, line);
    if (!test) return NEVER;
    return test.kind !== "lookup" && passesEverything(test) ? ALWAYS : [{ [comparison.part]: test }];
  }

  private testOf(comparison: Comparison, value: string, line: Line): Test | undefined {
    if (comparison.kind === "equals") return equalTo(nfc(value));
    if (comparison.kind === "pattern") return this.pattern(comparison.name, value, line);
    const { through, within } = comparison;
    const domain = typeof within === "object" ? nfc(valueOf(within, line)) : within;
    return { kind: "lookup", text: nfc(value), through, within: domain };
  }

  private pattern(name: PatternFunction, pattern: string, line: Line): TextTest | undefined {
    try {
      return getOrCreate(this.patterns, joinKey(name, pattern), () => patternTest(name, pattern));
    } catch (error) {
      if (!isUnsupportedPattern(error)) throw error;
      const message = `The ${name} pattern ${quote(pattern)} cannot be carried over: it ${error.message}.`;
      return this.report.fail(atLine(line.number), message);
    }
  }
}

function bothOf(first: Condition, second: Condition): Condition[] {
  const both = { ...first, ...second };
  for (const part of partsOf(first)) {
    const tests = [first[part], second[part]];
    if (tests.includes(undefined)) continue;
    // The model was refused unless one of the two leaves a single value.
    const single = tests.find((test) => test?.kind === "equals");
    if (!single || !tests.every((test) => test && admits(test, single.text))) return NEVER;
    both[part] = single;
  }
  return [both];
}

const admits = (test: Test, value: string) => (test.kind === "lookup" ? test.text === value : test.passes(value));

/** Leaves out what adds nothing, as one side of "keyMatch(…) || keyMatch2(…)" mostly does. */
function eitherOf(left: Condition[], right: Condition[]): Condition[] {
  if (isAlways(right)) return ALWAYS;
  const added = right.filter((narrow) => !left.some((wide) => covers(wide, narrow)));
  const kept = left.filter((narrow) => !added.some((wide) => covers(wide, narrow)));
  return [...kept, ...added];
}

function covers(wide: Condition, narrow: Condition): boolean {
  return partsOf({ ...wide, ...narrow }).every((part) => coversTest(wide[part], narrow[part]));
}

/** Only between readings of the same field, so that no name that a line gives is lost. */
function coversTest(wide: Test | undefined, narrow: Test | undefined): boolean {
  if (!wide || !narrow) return false;
  if (narrow.kind === "lookup") return JSON.stringify(keyOfTest(wide)) === JSON.stringify(keyOfTest(narrow));
  if (wide.kind === "lookup") return narrow.kind === "equals" && narrow.text === wide.text;
  if (wide.written !== narrow.written) return false;
  if (narrow.kind === "equals") return wide.passes(narrow.text);
  if (wide.kind === "startsWith" && narrow.kind === "lineStartsWith") return narrow.text.startsWith(wide.text);
  return wide.kind === narrow.kind && wide.text === narrow.text;
}
