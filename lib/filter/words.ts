import { count } from "../base/text/phrases";
import type { Call, Expression, Type } from "../rules/expression";
import { FUNCTIONS } from "../rules/functions";
import { isList } from "../rules/types";
import { ruleInWords } from "../rules/words";
import { ID, type PlainValue, type Term } from "./plan";

/** One object role's share of a filter. A row passes if it meets every requirement of any one of these. */
export interface AlternativeInWords {
  role: string;
  /** Each is a list of the ways to meet it. */
  requirements: string[][];
}

const operandsOf = (kind: "and" | "or", term: Term) => (term.kind === kind ? term.operands : [term]);

const waysToMeet = (requirement: Term) => operandsOf("or", requirement).map((way) => ruleInWords(asRule(way)));

export function conditionInWords(condition: Term): AlternativeInWords[] {
  return operandsOf("or", condition)
    .filter((term) => term.kind === "role")
    .map(({ name, operand }) => ({ role: name, requirements: operandsOf("and", operand).map(waysToMeet) }));
}

const MOST_ITEMS_SAID = 6;

const variableName = (depth: number) => (depth === 0 ? "item" : `item${depth + 1}`);

/** A call for putting into words, and not for running. */
function callOf(name: string, args: Expression[], type: Type): Expression {
  const signature = FUNCTIONS.get(name)?.[0];
  const form: Call["form"] = name === "ip" ? "implicit" : signature ? (signature.form ?? "function") : "operator";
  return { kind: "call", name, form, args, type, run: () => undefined };
}

/** Words that stand in a rule as they are. */
const phrase = (name: string, type: Type): Expression => ({ kind: "variable", name, depth: 0, type });

function constantOf(value: PlainValue, type: Type): Expression {
  if (type === "double") return phrase(String(value), type);
  if (!isList(type))
    return { kind: "literal", value: type === "timestamp" ? Date.parse(value as string) : value, type };
  const items = value as PlainValue[];
  if (items.length === 0) return phrase("empty", type);
  const said = items.length > MOST_ITEMS_SAID ? items.slice(0, MOST_ITEMS_SAID - 1) : items;
  const others = items.length > said.length ? [phrase(count(items.length - said.length, "other"), type.list)] : [];
  return callOf("list", [...said.map((item) => constantOf(item, type.list)), ...others], type);
}

function asRule(term: Term): Expression {
  switch (term.kind) {
    case "role":
      return asRule(term.operand);
    case "and":
    case "or":
      return { kind: term.kind, operands: term.operands.map(asRule), type: "bool" };
    case "not":
      return { kind: "not", operand: asRule(term.operand), type: "bool" };
    case "attribute":
    case "has":
      if (term.name === ID) return { kind: "builtin", name: "object.id", type: term.type };
      return { ...term, scope: "object", slot: 0 };
    case "value":
      return constantOf(term.value, term.type);
    case "unknown":
      return phrase("unknown", term.type);
    case "variable":
      return { ...term, name: variableName(term.depth) };
    case "conditional":
      return { ...term, test: asRule(term.test), then: asRule(term.then), otherwise: asRule(term.otherwise) };
    case "loop":
      return { ...term, variable: variableName(term.depth), range: asRule(term.range), body: asRule(term.body) };
    case "call":
      return callOf(term.name, term.args.map(asRule), term.type);
  }
}
