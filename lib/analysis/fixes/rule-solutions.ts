import { mustGet } from "../../base/collections";
import { isStorable } from "../../base/text/unicode";
import {
  acceptValue,
  callerMaySet,
  type Attribute,
  type AttributeValue,
  type Vocabulary,
} from "../../rules/attributes";
import { compileExpression, type Evaluate } from "../../rules/compile";
import { COMPARISONS, constantOf, partsOf, ruleValue, type Expression, type Facts } from "../../rules/expression";
import { formatInstant, isInstant } from "../../rules/instant";
import { addressIn } from "../../rules/ip";
import { Meter } from "../../rules/meter";

export interface Setting {
  attribute: Attribute & { slot: number };
  value: AttributeValue;
  /** For an address, the range that it stands for. */
  within?: string;
}

/** Reserved for documentation, so it is outside any real network. */
const ELSEWHERE = "203.0.113.1";
const MOST_VALUES = 24;
const MOST_TRIES = 4000;
const LONGEST_WORKED_OUT = 200;

/** A stored list gains or loses one item, and keeps the rest. */
function listsNear(stored: unknown, items: unknown[]): unknown[][] {
  const list: unknown[] = Array.isArray(stored) ? stored : [];
  const longer = [...new Set(items)].filter((item) => !list.includes(item)).map((item) => [...list, item]);
  return [...longer, ...list.map((_, index) => list.toSpliced(index, 1))];
}

/** What a rule makes of the request by its functions, as one part of a path. */
interface WorkedOut {
  texts: string[];
  /** The lists of which `sets.contains` wants every item. */
  wantedLists: unknown[][];
}

function workedOutBy(rule: Expression, facts: Facts): WorkedOut {
  const meter = new Meter();
  const valueOf = (part: Expression) => compileExpression(part, meter)(facts);
  const isUsable = (value: unknown): value is string =>
    typeof value === "string" && value.length <= LONGEST_WORKED_OUT && isStorable(value);
  const calls = partsOf(rule).filter((part) => part.kind === "call");
  const compared = calls.filter(({ name }) => COMPARISONS.includes(name)).flatMap(({ args }) => args);
  const results = compared.filter(({ kind }) => kind === "call").map(valueOf);
  const texts = results.flatMap((result) => (Array.isArray(result) ? result.slice(0, MOST_VALUES) : [result]));
  const wanted = calls.flatMap(({ name, args }) => (name === "sets.contains" ? args.slice(1) : [])).map(valueOf);
  const wantedLists = wanted.filter(Array.isArray).filter((list) => list.length <= MOST_VALUES && list.every(isUsable));
  return { texts: texts.filter(isUsable), wantedLists };
}

/** Values worth trying: those that the rule names or reads elsewhere, and their neighbours. */
function settingsFor(attribute: Setting["attribute"], rule: Expression, facts: Facts, workedOut: WorkedOut): Setting[] {
  const mentioned = partsOf(rule).flatMap((part) => {
    const value =
      constantOf(part) ??
      (part.kind === "attribute" || part.kind === "builtin" ? compileExpression(part)(facts) : undefined);
    return part.type === "timestamp" && typeof value === "number"
      ? [value - 1000, value, value + 1000].filter(isInstant).map(formatInstant)
      : [value, ...(Array.isArray(value) ? value : [])];
  });
  const texts = [...new Set([...mentioned.filter((value) => typeof value === "string"), ...workedOut.texts])];
  const numbers = mentioned.filter((value) => typeof value === "number");
  const listed = attribute.values ?? [];
  const named = [true, false, ...numbers.flatMap((value) => [value, value + 1, value - 1]), ...texts];
  const stored = facts[attribute.scope][attribute.slot];
  const completed = workedOut.wantedLists.map((wanted) => [
    ...new Set([...(Array.isArray(stored) ? stored : []), ...wanted]),
  ]);
  // A request can send anything, but no value is made up for the store.
  const tried = callerMaySet(attribute)
    ? [...listed, ...named, ...completed, ...texts.map((text) => [text]), 0, "other", ELSEWHERE]
    : [...named, ...listed, ...completed, ...listsNear(stored, [...texts, ...listed])];
  const settings = [
    ...(attribute.type === "ip" ? texts.map((within) => ({ value: addressIn(within), within })) : []),
    ...[...new Set(tried)].map((value) => ({ value, within: undefined })),
  ];
  return settings
    .flatMap(({ value, within }) => {
      const accepted = acceptValue(attribute, value);
      return accepted === undefined ? [] : { attribute, value: accepted, within };
    })
    .slice(0, MOST_VALUES);
}

function withSettings(facts: Facts, settings: Setting[]): Facts {
  const changed = { ...facts };
  for (const {
    attribute: { scope, slot, type },
    value,
  } of settings)
    changed[scope] = Object.assign([...changed[scope]], { [slot]: ruleValue(type, value) });
  return changed;
}

/** The smallest sets of values that make a rule true: one for each set of attributes. */
export function solveRule(
  rule: { expression: Expression; evaluate: Evaluate },
  facts: Facts,
  vocabulary: Vocabulary,
  mayChange: (attribute: Setting["attribute"]) => boolean,
): { solutions: Setting[][]; isCutShort: boolean } {
  const read = partsOf(rule.expression).flatMap((part) =>
    part.kind === "attribute" || part.kind === "has" ? mustGet(vocabulary[part.scope], part.name) : [],
  );
  const workedOut = workedOutBy(rule.expression, facts);
  const choices = [...new Set(read)]
    .filter(mayChange)
    .map((attribute) => settingsFor(attribute, rule.expression, facts, workedOut));
  let partial = [{ settings: [] as Setting[], next: 0 }];
  for (let tries = 0; partial.length > 0;) {
    const solutions = new Map<string, Setting[]>();
    const longer: typeof partial = [];
    for (const { settings: start, next } of partial) {
      for (let index = next; index < choices.length; index++) {
        for (const setting of choices[index]!) {
          if (++tries > MOST_TRIES) return { solutions: [...solutions.values()], isCutShort: true };
          const settings = [...start, setting];
          const key = settings.map(({ attribute }) => `${attribute.scope}.${attribute.name}`).join();
          if (!solutions.has(key) && rule.evaluate(withSettings(facts, settings)) === true)
            solutions.set(key, settings);
          longer.push({ settings, next: index + 1 });
        }
      }
    }
    if (solutions.size > 0) return { solutions: [...solutions.values()], isCutShort: false };
    partial = longer;
  }
  return { solutions: [], isCutShort: false };
}
