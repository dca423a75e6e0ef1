import type { Work } from "../../../base/work";
import { repeatableRandom, sortedBy, type Budget } from "./effort";
import type { Matrix } from "./matrix";
import { OpenCells, reachOf } from "./open-cells";

const MOST_IDLE_ROUNDS = 300;
const SHARE_KEPT = 0.75;
/** What sorting and filing one cell costs. */
const STEPS_PER_CELL = 100;

/** Many cells of which no two can share a role. Each needs one of its own, so their number is a lower bound. */
export function* findStrangersInSteps(
  matrix: Matrix,
  cells: number[],
  upperBound: number,
  budget: Budget,
): Work<number[]> {
  const random = repeatableRandom();
  const patience = Math.min(MOST_IDLE_ROUNDS, cells.length);
  let best: number[] = [];
  for (let idle = 0; best.length < upperBound && idle < patience && !budget.isSpent;) {
    const open = new OpenCells(matrix, cells);
    const found: number[] = [];
    const take = (cell: number) => {
      found.push(cell);
      open.close(open.neighboursOf(cell, budget));
    };
    for (const cell of best) if (random() < SHARE_KEPT) take(cell);
    const left = cells.filter((cell) => open.isOpen[cell]);
    budget.spend(cells.length * 10 + left.length * STEPS_PER_CELL);
    for (const cell of sortedBy(left, (cell) => reachOf(matrix, cell) * (1 + random()))) {
      if (!open.isOpen[cell]) continue;
      take(cell);
      yield budget.progress;
    }
    idle = found.length > best.length ? 0 : idle + 1;
    if (found.length >= best.length) best = found;
  }
  return best;
}
