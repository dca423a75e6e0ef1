import { SCOPES, TAKEN_NAMES, type Attribute, type AttributeType, type Layer, type Vocabulary } from "./attributes";
import { resolveAttribute } from "./check-names";
import { constantOf, type Expression, type Value } from "./expression";
import { formatInstant } from "./instant";
import { asWritten, printExpression } from "./print";

// A rule as the builder shows it: nested groups of tests. Only some rules have this form.

export interface Group {
  join: "and" | "or";
  negated: boolean;
  items: (Group | Test)[];
}

export interface Test {
  /** Such as "user.grade". */
  subject: string;
  operator: Operator;
  /** Another attribute's name, or else a value: text as it is, and any other type as JSON. */
  other?: string;
  text?: string;
}

export const isGroup = (item: Group | Test): item is Group => "items" in item;

const TEXT = ["string"] as const;
const NUMBERS = ["integer", "number"] as const;
const COMPARABLE = [...TEXT, ...NUMBERS, "ip", "timestamp"] as const;

interface OperatorForm {
  label: string;
  types: readonly AttributeType[];
  /** What stands on the other side: a value of the same type, a list of them, one item, or free text. */
  takes?: "same" | "list" | "item" | "text";
  cel(subject: string, other: string): string;
}

const infix = (symbol: string) => (subject: string, other: string) => `${subject} ${symbol} ${other}`;
const method = (name: string) => (subject: string, other: string) => `${subject}.${name}(${other})`;
const applied = (name: string) => (subject: string, other: string) => `${name}(${subject}, ${other})`;
const ANY = [...COMPARABLE, "boolean", "list"] as const;

export const OPERATORS = {
  isTrue: { label: "is true", types: ["boolean"], cel: (subject) => subject },
  isFalse: { label: "is false", types: ["boolean"], cel: (subject) => `!${subject}` },
  includes: { label: "includes", types: ["list"], takes: "item", cel: (subject, other) => `${other} in ${subject}` },
  excludes: {
    label: "does not include",
    types: ["list"],
    takes: "item",
    cel: (subject, other) => `!(${other} in ${subject})`,
  },
  overlaps: { label: "overlaps", types: ["list"], takes: "list", cel: applied("sets.intersects") },
  disjoint: { label: "does not overlap", types: ["list"], takes: "list", cel: applied("!sets.intersects") },
  includesAll: { label: "includes all of", types: ["list"], takes: "list", cel: applied("sets.contains") },
  lacksSome: { label: "lacks some of", types: ["list"], takes: "list", cel: applied("!sets.contains") },
  inside: {
    label: "is inside the network",
    types: ["ip"],
    takes: "text",
    cel: applied("inCidr"),
  },
  outside: {
    label: "is outside the network",
    types: ["ip"],
    takes: "text",
    cel: applied("!inCidr"),
  },
  before: { label: "is before", types: ["timestamp"], takes: "same", cel: infix("<") },
  after: { label: "is after", types: ["timestamp"], takes: "same", cel: infix(">") },
  notAfter: { label: "is not after", types: ["timestamp"], takes: "same", cel: infix("<=") },
  notBefore: { label: "is not before", types: ["timestamp"], takes: "same", cel: infix(">=") },
  is: { label: "is", types: [...COMPARABLE, "boolean"], takes: "same", cel: infix("==") },
  isNot: { label: "is not", types: [...COMPARABLE, "boolean"], takes: "same", cel: infix("!=") },
  atLeast: { label: "is at least", types: NUMBERS, takes: "same", cel: infix(">=") },
  atMost: { label: "is at most", types: NUMBERS, takes: "same", cel: infix("<=") },
  above: { label: "is more than", types: NUMBERS, takes: "same", cel: infix(">") },
  below: { label: "is less than", types: NUMBERS, takes: "same", cel: infix("<") },
  oneOf: { label: "is one of", types: TEXT, takes: "list", cel: infix("in") },
  noneOf: { label: "is none of", types: TEXT, takes: "list", cel: (subject, other) => `!(${subject} in ${other})` },
  startsWith: { label: "starts with", types: TEXT, takes: "text", cel: method("startsWith") },
  endsWith: { label: "ends with", types: TEXT, takes: "text", cel: method("endsWith") },
  contains: { label: "contains", types: TEXT, takes: "text", cel: method("contains") },
  matches: { label: "matches the pattern", types: TEXT, takes: "text", cel: method("matches") },
  isSet: { label: "is set", types: ANY, cel: (subject) => `has(${subject})` },
  isUnset: { label: "is not set", types: ANY, cel: (subject) => `!has(${subject})` },
} satisfies Record<string, OperatorForm>;
export type Operator = keyof typeof OPERATORS;

export const formOf = (operator: Operator): OperatorForm => OPERATORS[operator];
export const operatorsFor = (type: AttributeType) =>
  (Object.keys(OPERATORS) as Operator[]).filter((operator) => formOf(operator).types.includes(type));

export type Subjects = Map<string, Pick<Attribute, "type" | "values" | "description">>;

/** All that a rule of this layer may read, by name. */
export function subjectsFor(layer: Layer, vocabulary: Vocabulary): Subjects {
  const subjects: Subjects = new Map();
  for (const scope of SCOPES) {
    for (const name of [...vocabulary[scope].keys(), ...TAKEN_NAMES[scope]]) {
      if (typeof resolveAttribute(scope, name, layer, vocabulary) === "string") continue;
      subjects.set(`${scope}.${name}`, vocabulary[scope].get(name) ?? { type: "string" });
    }
  }
  return layer === "static" ? subjects : subjects.set("now", { type: "timestamp" });
}

/** The type of what stands on a test's other side. */
export function otherSideOf(
  { subject, operator }: Test,
  subjects: Subjects,
): Pick<Attribute, "type" | "values"> | undefined {
  const { type, values } = subjects.get(subject)!;
  const { takes } = formOf(operator);
  // A number may be compared with one of the other numeric type, and with one outside its closed list.
  const same = type === "integer" || type === "number" ? { type: "number" as const } : { type, values };
  return (
    takes &&
    {
      same,
      list: { type: "list" as const, values },
      item: { type: "string" as const, values },
      text: { type: "string" as const },
    }[takes]
  );
}

/** An unfinished test gives CEL that does not parse, so it can never be saved as something else. */
export function groupToCel(group: Group, subjects: Subjects, isNested = false): string {
  const parts = group.items.map((item) =>
    isGroup(item) ? groupToCel(item, subjects, true) : testToCel(item, subjects),
  );
  const joined = parts.join(group.join === "and" ? " && " : " || ");
  if (group.negated && (isNested || parts.length > 0)) return `!(${joined})`;
  return isNested && parts.length !== 1 ? `(${joined})` : joined;
}

export const UNFINISHED = "…";

function testToCel(test: Test, subjects: Subjects): string {
  const { text } = test;
  const literal = () => {
    const type = otherSideOf(test, subjects)?.type;
    if (text === undefined) return UNFINISHED;
    if (type === "timestamp") return `timestamp(${JSON.stringify(text)})`;
    if (type === "list") return `[${(JSON.parse(text) as string[]).map((item) => JSON.stringify(item)).join(", ")}]`;
    if (type === "string" || type === "ip") return JSON.stringify(text);
    return /^(true|false|-?\d+(\.\d+)?(e[+-]?\d+)?)$/.test(text.trim()) ? text.trim() : UNFINISHED;
  };
  return formOf(test.operator).cel(test.subject, test.other ?? literal());
}

/** Undefined for a rule that the builder cannot show. */
export function groupOf(rule: Expression, subjects: Subjects): Group | undefined {
  const item = itemOf(rule, subjects);
  return item && (isGroup(item) ? item : { join: "and", negated: false, items: [item] });
}

function itemOf(expression: Expression, subjects: Subjects): Group | Test | undefined {
  const test = testOf(expression, subjects);
  if (test) return test;
  if (expression.kind === "not") {
    const inner = groupOf(expression.operand, subjects);
    return inner && (inner.negated ? { join: "and", negated: true, items: [inner] } : { ...inner, negated: true });
  }
  if (expression.kind !== "and" && expression.kind !== "or") return undefined;
  const items = expression.operands.map((operand) => itemOf(operand, subjects));
  return items.every((item) => item !== undefined) ? { join: expression.kind, negated: false, items } : undefined;
}

/** Tries each way of reading it as a test, and keeps one that is written back as the very same CEL. */
function testOf(expression: Expression, subjects: Subjects): Test | undefined {
  const core = expression.kind === "not" ? expression.operand : expression;
  const sides = core.kind === "call" ? core.args.map(asWritten) : [core];
  const nameOf = (side: Expression) => (side.kind === "has" ? `${side.scope}.${side.name}` : printExpression(side));
  const wanted = printExpression(expression);
  for (const [index, side] of sides.slice(0, 2).entries()) {
    const subject = nameOf(side);
    const otherSide = sides[1 - index];
    const constant = otherSide && constantOf(otherSide);
    const other = otherSide && subjects.has(nameOf(otherSide)) ? nameOf(otherSide) : undefined;
    for (const operator of subjects.has(subject) ? operatorsFor(subjects.get(subject)!.type) : []) {
      const test = {
        subject,
        operator,
        other,
        text: constant === undefined ? undefined : textOfConstant(constant, otherSide!),
      };
      const needsList = otherSideOf(test, subjects)?.type === "list" && test.text !== undefined;
      if ((!needsList || Array.isArray(constant)) && testToCel(test, subjects) === wanted) return test;
    }
  }
  return undefined;
}

function textOfConstant(value: Value, expression: Expression): string {
  if (expression.type === "timestamp") return formatInstant(value as number);
  if (Array.isArray(value)) return JSON.stringify(value.map(String));
  return typeof value === "string" ? value : printExpression(expression);
}
