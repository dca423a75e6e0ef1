import type { Work } from "../../../base/work";
import { repeatableRandom, sortedBy, type Budget } from "./effort";
import { includes, LOOKUP_STEPS, type Group, type Matrix, type Side } from "./matrix";

const MOST_IDLE_ROUNDS = 5000;

/**
 * Iterated greedy colouring: deals the cells out again, group after group, each to the first group that can take it.
 * That never needs more groups than there were, and in another order it often needs fewer.
 */
export function* regroupInSteps(matrix: Matrix, start: Group[], lowerBound: number, budget: Budget): Work<Group[]> {
  const random = repeatableRandom();
  const orders: ((group: Group) => number)[] = [
    (group) => -group.length,
    random,
    (group) => group.length * random(),
    (group) => -group.length * random(),
  ];
  const patience = Math.min(MOST_IDLE_ROUNDS, start.length ** 2);
  let groups = start;
  for (let round = 0, idle = 0; groups.length > lowerBound && idle < patience && !budget.isSpent; round++) {
    const ordered = round % 2 ? groups.toReversed() : sortedBy(groups, orders[(round / 2) % orders.length]!);
    const dealt = yield* dealInSteps(matrix, ordered, budget);
    idle = dealt.length < groups.length ? 0 : idle + 1;
    groups = dealt;
  }
  return groups;
}

function* dealInSteps(matrix: Matrix, ordered: Group[], budget: Budget): Work<Group[]> {
  const words = Math.ceil(ordered.length / 32);
  const rows = new Admission(matrix[0], words, budget);
  const columns = new Admission(matrix[1], words, budget);
  const groups: Group[] = [];
  for (const cells of ordered) {
    for (const cell of cells) {
      const row = matrix[0].lineOf[cell]!;
      const column = matrix[1].lineOf[cell]!;
      let index = groups.length;
      for (let word = 0; word < words; word++) {
        const both = rows.admitted[row * words + word]! & columns.admitted[column * words + word]!;
        if (both === 0) continue;
        index = word * 32 + 31 - Math.clz32(both & -both);
        break;
      }
      (groups[index] ??= []).push(cell);
      if (rows.join(row, index)) columns.admitOnly(matrix[0].crossings[row]!, index);
      if (columns.join(column, index)) rows.admitOnly(matrix[1].crossings[column]!, index);
    }
    budget.spend(cells.length * (words + 10));
    yield budget.progress;
  }
  return groups;
}

/** For the lines of one side, a bit for each group that they could join, and one for each that they have joined. */
class Admission {
  readonly admitted: Int32Array;
  private readonly joined: Int32Array;
  private readonly byGroup: number[][] = [];

  constructor(
    side: Side,
    private readonly words: number,
    private readonly budget: Budget,
  ) {
    this.admitted = new Int32Array(side.cells.length * words);
    this.joined = new Int32Array(side.cells.length * words);
    budget.spend(this.joined.length);
  }

  /** Whether the line is new to the group. */
  join(line: number, group: number): boolean {
    const word = this.wordOf(line, group);
    const isNew = (this.joined[word]! & (1 << group)) === 0;
    this.joined[word]! |= 1 << group;
    return isNew;
  }

  admitOnly(lines: number[], group: number): void {
    const earlier = this.byGroup[group];
    this.budget.spend((earlier ?? lines).length * LOOKUP_STEPS);
    if (!earlier) {
      this.byGroup[group] = [...lines];
      for (const line of lines) this.admitted[this.wordOf(line, group)]! |= 1 << group;
      return;
    }
    let kept = 0;
    for (const line of earlier) {
      if (includes(lines, line)) earlier[kept++] = line;
      else this.admitted[this.wordOf(line, group)]! &= ~(1 << group);
    }
    if (kept < earlier.length) earlier.length = kept;
  }

  private wordOf(line: number, group: number): number {
    return line * this.words + (group >>> 5);
  }
}
