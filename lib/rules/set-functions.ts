import { getOrCreate } from "../base/collections";
import type { Value, WorkMeter } from "./expression";
import { equalValues } from "./operators";

// CEL's sets extension, in time that grows only with the size of the two lists.

/** In the meter's units. */
const COST = { item: 400, nestedItem: 1200, character: 4 };

/** Up to this many pairs, comparing them all is quicker than an index. */
const MOST_PAIRS_COMPARED = 64;

/** The runtime hashes a longer text by its length alone, which makes a set of such texts quadratic. */
const LONGEST_HASHED = 16_383;

const EMPTY_SEQUENCE = -1;

/** Gives values of one type the same number exactly where CEL finds them equal. */
class Numbering {
  private readonly scalars = new Map<Value, number>();
  private readonly sequences = new Map<string, number>();
  private count = 0;

  numberOf(value: Value): number {
    if (typeof value === "object") return this.ofSequence(this.ofParts(value));
    if (typeof value === "string" && value.length > LONGEST_HASHED) return this.ofSequence(this.ofStretches(value));
    // NaN equals nothing, not even itself.
    if (Number.isNaN(value)) return this.count++;
    const isAlsoDouble = typeof value === "bigint" && BigInt(Number(value)) === value;
    return getOrCreate(this.scalars, isAlsoDouble ? Number(value) : value, () => this.count++);
  }

  private ofParts(value: readonly Value[] | ReadonlyMap<Value, Value>): number[] {
    if (Array.isArray(value)) return value.map((item) => this.numberOf(item));
    const entries = [...value].map((entry) => this.numberOf(entry));
    return entries.sort((left, right) => left - right);
  }

  private ofStretches(text: string): number[] {
    const numbers: number[] = [];
    for (let start = 0; start < text.length; start += LONGEST_HASHED)
      numbers.push(this.numberOf(text.slice(start, start + LONGEST_HASHED)));
    return numbers;
  }

  private ofSequence(numbers: number[]): number {
    const extend = (prefix: number, next: number) =>
      getOrCreate(this.sequences, `${prefix} ${next}`, () => this.count++);
    return numbers.reduce(extend, EMPTY_SEQUENCE);
  }
}

/** Pays for both lists, and gives a test of whether one of the sought items is in the first. */
function membershipIn(meter: WorkMeter, list: readonly Value[], sought: readonly Value[]): (item: Value) => boolean {
  const perItem = typeof list[0] === "object" ? COST.nestedItem : COST.item;
  meter.spendWorkOn(list, perItem, COST.character);
  meter.spendWorkOn(sought, perItem, COST.character);
  if (list.length * sought.length <= MOST_PAIRS_COMPARED) return (item) => list.some((held) => equalValues(held, item));
  const numbering = new Numbering();
  const held = new Set(list.map((item) => numbering.numberOf(item)));
  return (item) => held.has(numbering.numberOf(item));
}

export function intersects(meter: WorkMeter, list: readonly Value[], other: readonly Value[]): boolean {
  return other.some(membershipIn(meter, list, other));
}

export function containsAll(meter: WorkMeter, list: readonly Value[], wanted: readonly Value[]): boolean {
  return wanted.every(membershipIn(meter, list, wanted));
}
