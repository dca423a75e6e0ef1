import { getOrCreate, mustGet } from "../../base/collections";
import { isStorable, nfc } from "../../base/text/unicode";
import { NO_VALUES, staticFacts } from "../../engine/facts";
import type { Vocabulary } from "../../rules/attributes";
import { compileExpression } from "../../rules/compile";
import { ruleValue, type Call, type Expression, type Type, type Value } from "../../rules/expression";
import type { Integer } from "../../rules/integers";
import { canonicalIp } from "../../rules/ip";
import { isList, isNumeric, isText, itemType } from "../../rules/types";
import { ALWAYS, NEVER, type Term } from "../plan";
import type { Clause } from "./clause";
import { comparisonOf, holdsForSign, oppositeOf, type Comparison, type Operator } from "./comparison";
import { isObjectAttribute, isObjectId, readsOf } from "./reads";
import { isLiteral, isOneOf, itemsOf, not } from "./specialize";
import { joined, negated, termOf, test, valueTerm } from "./terms";
import { solve, type Solution, type Stretch } from "./thresholds";

// Rewrites each test as one column against constants, wherever that says the same. Such tests can use an index, and
// are all that Prisma can say. Each function gives where its test has this truth, or undefined if it is not its kind.

const isColumn = (part: Expression) => part.kind === "attribute" || isObjectId(part);

export function simplify(clause: Clause, declared: Vocabulary["object"]): Term {
  if (isLiteral(clause)) return clause.value ? ALWAYS : NEVER;
  if (clause.kind === "and" || clause.kind === "or") {
    const operands = mergeMemberships(clause.kind, clause.operands).map((operand) => simplify(operand, declared));
    return joined(clause.kind, operands);
  }
  const truth = clause.kind !== "not";
  const tested = clause.kind === "not" ? clause.operand : clause;
  if (tested.kind === "attribute" || tested.kind === "has") return termOf(clause);
  const simple =
    ofMembership(tested, truth) ??
    ofComparison(tested, truth) ??
    ofListTest(tested, truth) ??
    ofAffix(tested, truth) ??
    byTryingEachValue(tested, truth, declared);
  return simple ?? termOf(clause);
}

interface Membership {
  subject: Expression;
  values: readonly Value[];
  /** Whether the test says that the subject is one of the values, or none of them. */
  isAmong: boolean;
}

function membershipOf(tested: Expression): Membership | undefined {
  if (tested.kind === "not") {
    const inner = membershipOf(tested.operand);
    return inner && { ...inner, isAmong: !inner.isAmong };
  }
  const comparison = comparisonOf(tested);
  if (comparison?.operator === "==" || comparison?.operator === "!=") {
    const { subject, constant, operator } = comparison;
    return isList(subject.type) ? undefined : { subject, values: [constant.value], isAmong: operator === "==" };
  }
  if (tested.kind !== "call" || tested.name !== "in") return undefined;
  const [subject, collection] = tested.args as [Expression, Expression];
  return isLiteral(collection) ? { subject, values: itemsOf(collection), isAmong: true } : undefined;
}

/** `a == 1 || a == 2` is one test, and so is `a != 1 && a != 2`. */
function mergeMemberships(kind: "and" | "or", operands: Clause[]): Clause[] {
  const valuesByColumn = new Map<string, Value[]>();
  const merged: Clause[] = [];
  for (const operand of operands) {
    const found = membershipOf(operand);
    if (!found || !isColumn(found.subject) || found.isAmong !== (kind === "or")) {
      merged.push(operand);
      continue;
    }
    const { subject, isAmong } = found;
    const values = getOrCreate(valuesByColumn, (subject as { name: string }).name, () => {
      const shared: Value[] = [];
      const search = isOneOf(subject, shared);
      merged.push(isAmong ? search : not(search));
      return shared;
    });
    for (const value of found.values) values.push(value);
  }
  return merged;
}

function canHold(type: Type, value: Value): boolean {
  if (typeof value === "string")
    return isStorable(value) && value === (type === "ip" ? canonicalIp(value) : nfc(value));
  if (typeof value === "boolean") return true;
  const number = Number(value);
  // Loose equality is what compares a bigint with a number by value.
  return number == value && (type === "double" ? Number.isFinite(number) : Number.isSafeInteger(number));
}

/** Of some values, those that a column of this type can equal, each once. Adding zero turns -0 into 0. */
function heldBy(type: Type, values: readonly Value[]): Value[] {
  const held = values.filter((value) => canHold(type, value));
  return [...new Set(isNumeric(type) ? held.map((value) => Number(value) + 0) : held)];
}

const isSet = (column: Expression): Term =>
  column.kind === "attribute" ? { kind: "has", name: column.name, type: "bool" } : ALWAYS;

function among(column: Expression, candidates: readonly Value[], isAmong: boolean): Term {
  const { type } = column;
  const values = heldBy(type, candidates);
  const [only] = values;
  if (only === undefined) return isAmong ? NEVER : isSet(column);
  if (type === "bool") {
    if (values.length > 1) return isAmong ? isSet(column) : NEVER;
    return only === isAmong ? termOf(column) : negated(termOf(column));
  }
  if (type === "timestamp") {
    const each = (instant: Value) => within(solve(column, instant as number)!, isAmong ? "==" : "!=");
    return joined(isAmong ? "or" : "and", values.map(each));
  }
  if (values.length === 1) return test(isAmong ? "==" : "!=", termOf(column), valueTerm(only, type));
  const search = test("in", termOf(column), valueTerm(values, { list: type }));
  return isAmong ? search : negated(search);
}

function ofMembership(tested: Expression, truth: boolean): Term | undefined {
  const found = membershipOf(tested);
  return found && isColumn(found.subject) ? among(found.subject, found.values, found.isAmong === truth) : undefined;
}

function ofComparison(tested: Expression, truth: boolean): Term | undefined {
  const comparison = comparisonOf(tested);
  if (!comparison) return undefined;
  const { subject, constant } = comparison;
  const { value } = constant;
  const operator = truth ? comparison.operator : oppositeOf(comparison.operator);
  if (typeof value !== "number" && typeof value !== "bigint") return undefined;
  if (Number.isNaN(value)) {
    // Every comparison with NaN is false, but for `!=`.
    const solution = solve(subject, 0);
    return solution && ((comparison.operator === "!=") === truth ? within(solution) : NEVER);
  }
  const [asHeld] = isColumn(subject) && isNumeric(subject.type) ? heldBy(subject.type, [value]) : [];
  if (asHeld !== undefined) return test(operator, termOf(subject), valueTerm(asHeld, subject.type));
  const solution = solve(subject, value);
  return solution ? within(solution, operator) : ofEmptiness({ subject, operator, constant });
}

/** Where the operator holds. Without one, wherever the expression has a value. */
function within(solution: Solution, operator?: Operator): Term {
  const chosen: Stretch[] = [];
  for (const { stretch, sign } of solution.stretches) {
    if (operator && !holdsForSign(operator, sign)) continue;
    const last = chosen.at(-1);
    if (last?.[1] === stretch[0]) last[1] = stretch[1];
    else chosen.push([...stretch]);
  }
  return joined(
    "or",
    chosen.map((stretch) => withinStretch(solution, stretch)),
  );
}

function withinStretch({ subject, scale }: Solution, [from, until]: Stretch): Term {
  const bound = (operator: Operator, position: bigint) =>
    test(operator, termOf(subject), valueTerm(scale.valueAt(position), subject.type));
  // A timestamp counts by its millisecond, and only `>=` and `<` are blind to the microseconds of a column.
  const isTime = subject.type === "timestamp";
  const isShorter = (one: bigint, other: bigint) =>
    !isTime && String(scale.valueAt(one)).length < String(scale.valueAt(other)).length;
  if (!isTime && until === from + 1n) return bound("==", from);
  const bounds: Term[] = [];
  if (from > scale.first) bounds.push(isShorter(from - 1n, from) ? bound(">", from - 1n) : bound(">=", from));
  if (until <= scale.last) bounds.push(isShorter(until - 1n, until) ? bound("<=", until - 1n) : bound("<", until));
  return bounds.length > 0 ? joined("and", bounds) : isSet(subject);
}

/** A comparison of a list's size that only asks whether it is empty. */
function ofEmptiness({ subject, operator, constant }: Comparison): Term | undefined {
  const list = subject.kind === "call" && subject.name === "size" ? subject.args[0] : undefined;
  const limit = Number(constant.value as Integer);
  if (!list || !isColumn(list) || !isList(list.type) || limit > 1) return undefined;
  const [ifEmpty, ifOne, ifMore] = [0, 1, 2].map((size) => holdsForSign(operator, Math.sign(size - limit)));
  if (ifOne !== ifMore) return undefined;
  if (ifEmpty === ifOne) return ifEmpty ? isSet(list) : NEVER;
  return emptiness(list, ifEmpty!);
}

const emptiness = (list: Expression, isEmpty: boolean) =>
  test(isEmpty ? "==" : "!=", termOf(list), valueTerm([], list.type));

function overlap(list: Expression, candidates: readonly Value[], overlaps: boolean): Term {
  const values = heldBy("string", candidates);
  if (values.length === 0) return overlaps ? NEVER : isSet(list);
  const search = test("sets.intersects", termOf(list), valueTerm(values, list.type));
  return overlaps ? search : negated(search);
}

/** The many ways to ask whether a list column has some values. */
function ofListTest(tested: Expression, truth: boolean): Term | undefined {
  if (tested.kind === "call") return ofListCall(tested, truth);
  if (tested.kind !== "loop" || !isColumn(tested.range)) return undefined;
  if (isLiteral(tested.body) && (tested.macro === "all" || tested.macro === "exists")) {
    const holdsIfEmpty = (tested.macro === "all") === truth;
    if ((tested.body.value === truth) !== holdsIfEmpty) return emptiness(tested.range, holdsIfEmpty);
    return holdsIfEmpty ? isSet(tested.range) : NEVER;
  }
  const found = membershipOf(tested.body);
  if (found?.subject.kind !== "variable" || !isText(itemType(tested.range.type)!)) return undefined;
  if (tested.macro === "exists" && found.isAmong) return overlap(tested.range, found.values, truth);
  return tested.macro === "all" && !found.isAmong ? overlap(tested.range, found.values, !truth) : undefined;
}

function ofListCall({ name, args }: Call, truth: boolean): Term | undefined {
  const list = args.find((arg) => isColumn(arg) && isList(arg.type));
  const constant = args.find(isLiteral);
  if (!list || !constant) return undefined;
  if (name === "in" && list === args[1]) return overlap(list, [constant.value], truth);
  if (name === "sets.intersects") return overlap(list, itemsOf(constant), truth);
  if (name !== "sets.contains" || list !== args[0]) return undefined;
  const each = itemsOf(constant).map((wanted) => overlap(list, [wanted], truth));
  if (each.length === 0) return truth ? isSet(list) : NEVER;
  return joined(truth ? "and" : "or", each);
}

const LONGEST_WITH_AFFIXES = 200;

/** `"a/b".startsWith(object.folder)` asks whether the folder is one of the text's beginnings. */
function ofAffix(tested: Expression, truth: boolean): Term | undefined {
  if (tested.kind !== "call" || (tested.name !== "startsWith" && tested.name !== "endsWith")) return undefined;
  const [whole, part] = tested.args as [Expression, Expression];
  if (!isLiteral(whole) || !isColumn(part)) return undefined;
  const text = whole.value as string;
  if (text.length > LONGEST_WITH_AFFIXES) return undefined;
  const cuts = Array.from({ length: text.length + 1 }, (_, cut) => cut);
  const affixes = cuts.map((cut) => (tested.name === "startsWith" ? text.slice(0, cut) : text.slice(cut)));
  return among(part, affixes, truth);
}

const MOST_VALUES_TRIED = 1000;
const NO_FACTS = staticFacts("", NO_VALUES);

/** Any test of one attribute that has a closed list of values. */
function byTryingEachValue(tested: Expression, truth: boolean, declared: Vocabulary["object"]): Term | undefined {
  const reads = readsOf(tested);
  const [column] = reads;
  if (column?.kind !== "attribute") return undefined;
  if (!reads.every((read) => read.kind === "attribute" && isObjectAttribute(read) && read.slot === column.slot))
    return undefined;
  const { type, values = type === "boolean" ? [true, false] : undefined } = mustGet(declared, column.name);
  if (!values || type === "list" || values.length > MOST_VALUES_TRIED) return undefined;

  const { slot } = column;
  const evaluate = compileExpression(tested);
  function passes(value: Value | undefined): boolean {
    const object = Object.assign([], { [slot]: value });
    return evaluate({ ...NO_FACTS, object }) === truth;
  }
  const passing = values.map((value) => ruleValue(type, value)).filter(passes);
  return joined("or", [among(column, passing, true), passes(undefined) ? negated(isSet(column)) : NEVER]);
}
