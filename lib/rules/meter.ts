import type { Value, WorkMeter } from "./expression";

/** Loops run over lists that callers send, so their steps are bounded. Past this a rule is unknown. */
export const LOOP_BUDGET = 5_000_000;

/** The same for what steps do not measure, such as patterns and long texts. A unit takes about a nanosecond. */
export const WORK_BUDGET = 400_000_000;

export const OUT_OF_BUDGET = new Error("The rule did too much work.");

/** For work outside any evaluation. Past the budget it is unknown. */
export function withOwnBudget(work: (meter: Meter) => Value | undefined): Value | undefined {
  try {
    return work(new Meter());
  } catch (error) {
    if (error === OUT_OF_BUDGET) return undefined;
    throw error;
  }
}

const MOST_REMEMBERED = 2000;

/**
 * What one evaluation of a rule has left to spend, and what it has worked out already.
 * Nothing is kept from one evaluation to the next, so the same facts always cost the same.
 */
export class Meter implements WorkMeter {
  private steps: number;
  private work: number;
  private remembered: Map<unknown, unknown> | undefined;
  /** A list that has been searched only once has null. */
  private indexes: WeakMap<readonly Value[], Set<Value> | null> | undefined;
  /** The values of those parts of loops that are the same in every round. */
  private invariants: Map<object, Value | undefined> | undefined;

  constructor(private readonly budgets = 1) {
    this.steps = budgets * LOOP_BUDGET;
    this.work = budgets * WORK_BUDGET;
  }

  reset(): void {
    this.steps = this.budgets * LOOP_BUDGET;
    this.work = this.budgets * WORK_BUDGET;
    this.remembered = this.indexes = this.invariants = undefined;
  }

  get isSpent(): boolean {
    return this.steps < 0 || this.work < 0;
  }

  spendSteps(amount: number): void {
    this.steps -= amount;
    if (this.steps < 0) throw OUT_OF_BUDGET;
  }

  spendWork(amount: number): void {
    this.work -= amount;
    if (this.work < 0) throw OUT_OF_BUDGET;
  }

  /** A value costs its size, items included: lists of lists double without being copied. */
  spendStepsOn(value: Value | undefined): void {
    this.spendSteps(typeof value === "string" ? 1 + (value.length >>> 4) : 1);
    if (typeof value === "object") for (const item of value.values()) this.spendStepsOn(item);
  }

  /** For going through a whole value once. */
  spendWorkOn(value: Value, perItem: number, perCharacter: number): void {
    this.spendWork(perItem + (typeof value === "string" ? value.length * perCharacter : 0));
    if (typeof value === "object") for (const item of value.values()) this.spendWorkOn(item, perItem, perCharacter);
  }

  /** Works something out once for each key, for as long as there is room to keep it. */
  remember<Result>(key: unknown, workOut: () => Result): Result {
    const remembered = (this.remembered ??= new Map());
    if (remembered.has(key)) return remembered.get(key) as Result;
    const result = workOut();
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    remembered.set(key, result);
    return result;
  }

  invariant<Given>(evaluate: (given: Given) => Value | undefined, given: Given): Value | undefined {
    const invariants = (this.invariants ??= new Map());
    if (!invariants.has(evaluate)) invariants.set(evaluate, evaluate(given));
    return invariants.get(evaluate);
  }

  /** A list's items as a set, from its second search on. For the first, a set would cost more than it saves. */
  indexOf(list: readonly Value[], onBuild: () => void): Set<Value> | undefined {
    const indexes = (this.indexes ??= new WeakMap());
    const known = indexes.get(list);
    if (known) return known;
    if (known === null) onBuild();
    const index = known === null ? new Set(list) : null;
    indexes.set(list, index);
    return index ?? undefined;
  }
}
