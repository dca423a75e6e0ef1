import { capitalize, joinWords } from "../base/text/phrases";
import { computedInWords, setTestInWords } from "./call-words";
import type { Builtin, Call, Expression } from "./expression";
import { asWritten, printExpression } from "./print";
import { WEEKDAYS, type Schedule, type Weekday } from "./schedule";

/** A rule in plain words. Parts that have no plain form stay CEL. */
export function ruleInWords(expression: Expression): string {
  return clause(expression, false);
}

type Verb = [affirmed: string, denied: string];

const VERBS: Record<string, Verb> = {
  "==": ["is", "is not"],
  "!=": ["is not", "is"],
  "<": ["is less than", "is not less than"],
  "<=": ["is at most", "is not at most"],
  ">": ["is more than", "is not more than"],
  ">=": ["is at least", "is not at least"],
  in: ["is one of", "is not one of"],
  inCidr: ["is inside", "is outside"],
  startsWith: ["starts with", "does not start with"],
  endsWith: ["ends with", "does not end with"],
  contains: ["contains", "does not contain"],
  matches: ["matches", "does not match"],
};

const TIME_VERBS: Record<string, Verb> = {
  "<": ["is before", "is not before"],
  "<=": ["is not after", "is after"],
  ">": ["is after", "is not after"],
  ">=": ["is not before", "is before"],
};

const BUILTIN_NOUNS: Record<Builtin, string> = {
  "user.id": "the user's id",
  "object.id": "the object's id",
  "object.type": "the object's type",
  "action.name": "the operation",
  now: "the time",
};

const OWNERS = { user: "the user's", object: "the object's", action: "the action's", context: "the request's" };

function clause(expression: Expression, negated: boolean): string {
  switch (expression.kind) {
    case "not":
      return clause(expression.operand, !negated);
    case "attribute":
      return `${noun(expression)} is ${!negated}`;
    case "has":
      return `${OWNERS[expression.scope]} ${expression.name} is ${negated ? "not set" : "set"}`;
    case "and":
    case "or": {
      const parts = expression.operands.map((operand) =>
        operand.kind === "and" || operand.kind === "or" ? `(${clause(operand, false)})` : clause(operand, false),
      );
      const joined = parts.join(` ${expression.kind} `);
      return negated ? `not (${joined})` : joined;
    }
    default: {
      const words =
        expression.kind === "call"
          ? (setTestInWords(expression, negated, noun) ?? comparison(expression, negated))
          : undefined;
      return words ?? printExpression(negated ? { kind: "not", operand: expression, type: "bool" } : expression);
    }
  }
}

function comparison({ name, args: [left, right] }: Call, negated: boolean): string | undefined {
  if (!left || !right) return undefined;
  const verb = (left.type === "timestamp" && TIME_VERBS[name]) || VERBS[name];
  return verb && `${noun(left)} ${verb[negated ? 1 : 0]} ${noun(right)}`;
}

function noun(checked: Expression): string {
  const expression = asWritten(checked);
  if (expression.kind === "attribute") return `${OWNERS[expression.scope]} ${expression.name}`;
  if (expression.kind === "builtin") return BUILTIN_NOUNS[expression.name];
  if (expression.kind === "literal" && typeof expression.value === "string") return `“${expression.value}”`;
  if (expression.kind === "call" && expression.name === "list" && expression.args.length > 0) {
    return joinWords(expression.args.map(noun), "or");
  }
  const computed = expression.kind === "call" ? computedInWords(expression, noun) : undefined;
  return computed ?? printExpression(expression, 5);
}

export function scheduleInWords(schedule: Schedule): string {
  return schedule.windows
    .map(({ days, from, until }) => {
      const overnight = until < from && until !== "00:00" ? " the next morning" : "";
      return `${daysInWords(days)} ${from}–${until}${overnight}`;
    })
    .join("; ");
}

function daysInWords(days: Weekday[]): string {
  if (days.length === WEEKDAYS.length) return "every day";
  const listed = days.join();
  if (listed === "mon,tue,wed,thu,fri") return "weekdays";
  return listed === "sat,sun" ? "weekends" : joinWords(days.map(capitalize));
}
