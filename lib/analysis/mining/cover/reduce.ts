import type { Work } from "../../../base/work";
import { sortedBy, type Budget } from "./effort";
import { includes, linesOf, LOOKUP_STEPS, positionIn, sharedBy, type Group, type Matrix, type Side } from "./matrix";
import { OpenCells, reachOf } from "./open-cells";

// Neither step here changes how few roles are needed, and either may stop at any point.

/**
 * Leaves out each cell that a smaller line has too. Whichever role gives it to the smaller line can be given to the
 * larger, so these cells come for free once every role is made as large as it can be.
 */
export function* findEssentialCellsInSteps(matrix: Matrix, budget: Budget): Work<number[]> {
  const isFree = new Uint8Array(matrix[0].lineOf.length);
  for (const [side, other] of [matrix, matrix.toReversed()] as Matrix[]) {
    for (const line of sortedBy([...side.cells.keys()], (line) => side.cells[line]!.length)) {
      const needed = side.crossings[line]!.filter((_, index) => !isFree[side.cells[line]![index]!]);
      if (needed.length === 0 || budget.isSpent) continue;
      for (const larger of sharedBy(other.crossings, side.crossings[line]!, budget)) {
        if (larger === line) continue;
        for (const crossing of needed) isFree[side.cells[larger]![positionIn(side.crossings[larger]!, crossing)]!] = 1;
        budget.spend(needed.length * LOOKUP_STEPS);
      }
      yield budget.progress;
    }
  }
  return [...isFree.keys()].filter((cell) => !isFree[cell]);
}

export interface Reduction {
  /** Some smallest cover has all of these. */
  forced: Group[];
  /** In order, cells that can join whichever group their leader ends up in. */
  dominated: { leader: number; followers: number[] }[];
  remainder: number[];
}

/** How much of its budget the reduction may use before it has anything to show. */
const TRIAL_SHARE = 0.15;

/** Takes forced groups and drops dominated cells until nothing changes (Ene et al., 2008). */
export function* reduceInSteps(matrix: Matrix, cells: number[], budget: Budget): Work<Reduction> {
  const open = new OpenCells(matrix, cells);
  const reduction: Reduction = {
    forced: [],
    dominated: [],
    remainder: sortedBy(cells, (cell) => reachOf(matrix, cell)),
  };
  let closed = 0;
  // Where little gives way, the time is better spent on the search that follows.
  const isWorthwhile = () => !budget.isSpent && budget.progress < TRIAL_SHARE + (2 * closed) / cells.length;
  for (let before = Infinity; reduction.remainder.length < before;) {
    before = reduction.remainder.length;
    for (const cell of reduction.remainder) {
      if (!isWorthwhile()) break;
      if (!open.isOpen[cell]) continue;
      const neighbours = open.neighboursOf(cell, budget);
      const sociable = fittingAll(matrix, neighbours, budget);
      if (sociable.length === neighbours.length) {
        reduction.forced.push(neighbours);
        open.close(neighbours);
        closed += neighbours.length;
      } else if (sociable.length > 1) {
        const followers = sociable.filter((other) => other !== cell);
        reduction.dominated.push({ leader: cell, followers });
        open.close(followers);
        closed += followers.length;
      }
      yield budget.progress;
    }
    reduction.remainder = reduction.remainder.filter((cell) => open.isOpen[cell]);
  }
  return reduction;
}

/** Those of the cells that are neighbours of all the others. */
function fittingAll([rows, columns]: Matrix, cells: number[], budget: Budget): number[] {
  const inRows = linesOf(rows, cells);
  const inColumns = linesOf(columns, cells);
  let lookups = cells.length * 2;
  const havingAll = ({ crossings }: Side, lines: number[], wanted: number[]) =>
    new Set(lines.filter((line) => wanted.every((crossing) => (lookups++, includes(crossings[line]!, crossing)))));
  const fullRows = havingAll(rows, inRows, inColumns);
  const fullColumns = havingAll(columns, inColumns, inRows);
  budget.spend(lookups * LOOKUP_STEPS);
  return cells.filter((cell) => fullRows.has(rows.lineOf[cell]!) && fullColumns.has(columns.lineOf[cell]!));
}

/** Completes a cover of the remainder. Those dropped last come back first, since earlier ones were checked against them. */
export function restore({ forced, dominated }: Reduction, ofRemainder: Group[]): Group[] {
  const groups = [...forced, ...ofRemainder].map((group) => [...group]);
  const groupOf = new Map<number, Group>();
  for (const group of groups) for (const cell of group) groupOf.set(cell, group);
  for (const { leader, followers } of dominated.toReversed()) {
    const group = groupOf.get(leader)!;
    for (const cell of followers) {
      group.push(cell);
      groupOf.set(cell, group);
    }
  }
  return groups;
}
