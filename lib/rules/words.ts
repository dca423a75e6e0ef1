import { capitalize, joinWords } from "../base/text/phrases";
import { computedInWords, listInWords, setTestInWords } from "./call-words";
import { partsOf, type Builtin, type Call, type Expression, type Macro } from "./expression";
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

const OWNERS = { user: "the user", object: "the object", action: "the action", context: "the request" };

const QUANTITIES: Partial<Record<Macro, Verb>> = {
  exists: ["at least one", "none"],
  all: ["each", "not each"],
  exists_one: ["exactly one", "not exactly one"],
};

function clause(expression: Expression, negated: boolean): string {
  switch (expression.kind) {
    case "not":
      return clause(expression.operand, !negated);
    case "attribute":
      return `${OWNERS[expression.scope]} is ${negated ? "not " : ""}marked ${expression.name}`;
    case "has":
      return `${OWNERS[expression.scope]}'s ${expression.name} is ${negated ? "not set" : "set"}`;
    case "and":
    case "or": {
      const parts = expression.operands.map((operand) =>
        operand.kind === "and" || operand.kind === "or" ? `(${clause(operand, false)})` : clause(operand, false),
      );
      const joined = parts.join(` ${expression.kind} `);
      return negated ? `not (${joined})` : joined;
    }
    case "call":
      return setTestInWords(expression, negated, noun) ?? comparison(expression, negated) ?? asCel(expression, negated);
    case "loop":
      return loopInWords(expression, negated) ?? asCel(expression, negated);
    default:
      return asCel(expression, negated);
  }
}

const asCel = (expression: Expression, negated: boolean) =>
  printExpression(negated ? { kind: "not", operand: expression, type: "bool" } : expression);

function comparison({ name, args: [left, right] }: Call, negated: boolean, subject?: string): string | undefined {
  if (!left || !right) return undefined;
  const verb = (left.type === "timestamp" && TIME_VERBS[name]) || VERBS[name];
  return verb && `${subject ?? noun(left)} ${verb[negated ? 1 : 0]} ${noun(right)}`;
}

/** The item needs no name where it is only the subject of one comparison. */
function loopInWords({ macro, range, variable, body }: Expression & { kind: "loop" }, negated: boolean) {
  const quantity = QUANTITIES[macro]?.[negated ? 1 : 0];
  if (!quantity) return undefined;
  const items = `${quantity} of ${listInWords(range, "and", noun)}`;
  const isItem = (part?: Expression) => part?.kind === "variable" && part.name === variable;
  const isOnlySubject = body.kind === "call" && isItem(body.args[0]) && partsOf(body).filter(isItem).length === 1;
  const short = isOnlySubject ? comparison(body, false, items) : undefined;
  return short ?? `for ${items}, called ${variable}, (${clause(body, false)})`;
}

function noun(checked: Expression): string {
  const expression = asWritten(checked);
  if (expression.kind === "attribute") return `${OWNERS[expression.scope]}'s ${expression.name}`;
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
