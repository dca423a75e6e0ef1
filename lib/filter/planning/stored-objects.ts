import { getOrCreate, mustGet } from "../../base/collections";
import { formatNumber } from "../../base/text/phrases";
import { filterInSteps, forEachInSteps, type Work } from "../../base/work";
import type { Engine } from "../../engine/engine";
import { NO_VALUES, storedValues } from "../../engine/facts";
import type { StoredObject } from "../../policy/model";
import type { Vocabulary } from "../../rules/attributes";
import { compileExpression } from "../../rules/compile";
import type { Expression, Facts, Values } from "../../rules/expression";
import { FilterError } from "../filter-error";
import { clauseOf, type Clause } from "./clause";
import { isObjectAttribute, isObjectId, readsAny, readsOf, type AttributeRead, type Read } from "./reads";
import { allOf, anyOf, FALSE, isOneOf, not, Specializer, TRUE } from "./specialize";

// A row whose id is a stored object takes the stored value of each attribute that is NULL or storeOnly.
// The database does not have those values, so the filter lists the ids for which they make a difference.

const MOST_LISTED_IDS = 10_000;
/** Each may be NULL or not, so each doubles the cases. */
const MOST_COLUMNS_IN_A_TEST = 4;

export interface Stored {
  object: StoredObject;
  values?: Values;
}

/** A list that stays as it is when the policy changes. */
export const storedObjectsOf = (engine: Engine, type: string): readonly Stored[] =>
  engine.memo(`stored for filters ${type}`, () => engine.directory.objectsOf(type).map((object) => ({ object })));

const OBJECT_ID: Expression = { kind: "builtin", name: "object.id", type: "string" };

/** One for each attribute. */
function attributesReadBy(expression: Expression): AttributeRead[] {
  const reads = readsOf(expression).filter(isObjectAttribute);
  return reads.filter((read, index) => reads.findIndex(({ slot }) => slot === read.slot) === index);
}

/** Whether it is unknown wherever this attribute is missing. */
function needs(expression: Expression, slot: number): boolean {
  if (expression.kind === "attribute") return expression.slot === slot;
  if (expression.kind === "not") return needs(expression.operand, slot);
  if (expression.kind === "loop") return needs(expression.range, slot);
  return expression.kind === "call" && expression.args.some((arg) => needs(arg, slot));
}

const isSet = (attribute: AttributeRead): Clause => ({ ...attribute, kind: "has", type: "bool" });

const subsetsOf = <Item>(items: Item[]) =>
  items.reduce<Item[][]>((subsets, item) => [...subsets, ...subsets.map((subset) => [...subset, item])], [[]]);

/** Turns clauses about objects into clauses about rows. One serves one plan, and counts the ids that it lists. */
export class StoredValues {
  private listed = 0;

  constructor(
    private readonly declared: Vocabulary["object"],
    private readonly facts: Facts,
  ) {}

  *aboutRowsInSteps(clause: Clause, objects: readonly Stored[]): Work<Clause> {
    const isJunction = clause.kind === "and" || clause.kind === "or";
    if (!isJunction || this.readsOnlyTheStore(clause)) return yield* this.testInSteps(clause, objects);
    const operands: Clause[] = [];
    let remaining = clause.operands;
    let candidates = objects;
    // What the store alone rules out needs no place in the other lists.
    const ofStore = clause.kind === "and" ? remaining.filter((operand) => this.readsOnlyTheStore(operand)) : [];
    if (ofStore.length > 0) {
      const holds = compileExpression(allOf(ofStore));
      operands.push(yield* this.testInSteps(allOf(ofStore), objects));
      remaining = remaining.filter((operand) => !this.readsOnlyTheStore(operand));
      candidates = yield* filterInSteps(objects, (stored) => holds(this.factsOf(stored)) === true);
    }
    for (const operand of remaining) operands.push(yield* this.aboutRowsInSteps(operand, candidates));
    return clause.kind === "and" ? allOf(operands) : anyOf(operands);
  }

  private readonly isStoreOnly = ({ name }: AttributeRead) => mustGet(this.declared, name).storeOnly;

  private readsOnlyTheStore(clause: Clause): boolean {
    const reads = readsOf(clause);
    return reads.some(isObjectAttribute) && reads.every((read) => !isObjectAttribute(read) || this.isStoreOnly(read));
  }

  private valuesOf(stored: Stored): Values {
    return (stored.values ??= storedValues(this.declared, stored.object.attributes));
  }

  private factsOf(stored: Stored | undefined): Facts {
    const { userId, objectType, actionName, now, user, action, context } = this.facts;
    const objectId = stored?.object.id ?? "";
    const object = stored ? this.valuesOf(stored) : NO_VALUES;
    // Spelled out: this runs for every stored object, and a spread takes many times as long.
    return { userId, objectType, objectId, actionName, now, user, object, action, context };
  }

  /** One case for each choice of the columns that are NULL. */
  private *testInSteps(test: Clause, objects: readonly Stored[]): Work<Clause> {
    const attributes = attributesReadBy(test);
    const ofStore = attributes.filter(this.isStoreOnly);
    const hasValue = ({ name }: AttributeRead) => objects.some(({ object }) => Object.hasOwn(object.attributes, name));
    const columns = attributes.filter((attribute) => !this.isStoreOnly(attribute) && hasValue(attribute));
    if (ofStore.length + columns.length === 0) return test;
    if (columns.length > MOST_COLUMNS_IN_A_TEST)
      throw new FilterError(`One comparison reads more than ${MOST_COLUMNS_IN_A_TEST} attributes of stored objects.`);

    const cases: Clause[] = [];
    for (const missing of subsetsOf(columns)) {
      const asksIfSet = (test.kind === "not" ? test.operand : test).kind === "has";
      if (asksIfSet && columns.length > missing.length) {
        cases.push(test.kind === "has" ? test : FALSE);
        continue;
      }
      const present = columns.filter((column) => !missing.includes(column) && !needs(test, column.slot));
      const outcome = yield* this.byIdInSteps(test, [...ofStore, ...missing], objects);
      cases.push(allOf([...present.map(isSet), ...missing.map((column) => not(isSet(column))), outcome]));
    }
    return anyOf(cases);
  }

  /** The test, where these attributes have their stored values. */
  private *byIdInSteps(test: Clause, fromStore: AttributeRead[], objects: readonly Stored[]): Work<Clause> {
    if (fromStore.length === 0) return test;
    const slots = fromStore.map(({ slot }) => slot);
    const isFromStore = (read: Read) => isObjectAttribute(read) && slots.includes(read.slot);
    const isKnown = (read: Read) => isFromStore(read) || isObjectId(read);
    const ofUnstored = clauseOf(test, new Specializer(this.factsOf(undefined), isFromStore));
    const evaluate = readsOf(test).every(isKnown) ? compileExpression(test) : undefined;
    const outcomeFor = (facts: Facts) => {
      if (evaluate) return evaluate(facts) === true ? TRUE : FALSE;
      return clauseOf(test, new Specializer(facts, isKnown));
    };

    const readsId = readsAny(test, isObjectId);
    const groups = new Map<Clause | string, { outcome: Clause; ids: string[] }>();
    yield* forEachInSteps(objects, (stored) => {
      const values = this.valuesOf(stored);
      if (slots.every((slot) => values[slot] === undefined)) return;
      const outcome = outcomeFor(this.factsOf(stored));
      if (outcome === ofUnstored) return;
      this.countListedId();
      const isSettled = outcome === TRUE || outcome === FALSE;
      const key = isSettled
        ? outcome
        : JSON.stringify([readsId && stored.object.id, slots.map((slot) => values[slot])]);
      getOrCreate(groups, key, () => ({ outcome, ids: [] })).ids.push(stored.object.id);
    });
    if (groups.size === 0) return ofUnstored;
    const listed = [...groups.values()];
    const cases = listed.map(({ outcome, ids }) => allOf([idIsOneOf(ids), outcome]));
    if (ofUnstored !== FALSE) cases.push(allOf([not(idIsOneOf(listed.flatMap(({ ids }) => ids))), ofUnstored]));
    return anyOf(cases);
  }

  private countListedId(): void {
    if (++this.listed <= MOST_LISTED_IDS) return;
    throw new FilterError(
      `The filter would list more than ${formatNumber(MOST_LISTED_IDS)} ids of stored objects. ` +
        "Keep these attributes in your own table, and not in stored objects.",
    );
  }
}

/** In order, so that the plan does not depend on the order in which the objects were stored. */
const idIsOneOf = (ids: string[]) => isOneOf(OBJECT_ID, ids.sort());
