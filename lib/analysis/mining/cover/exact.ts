import { groupBy } from "../../../base/collections";
import type { Work } from "../../../base/work";
import { sortedBy, type Budget } from "./effort";
import type { Group, Matrix } from "./matrix";
import { OpenCells } from "./open-cells";

/** A search of more cells than this would not end within any budget. */
const LARGEST_PART = 500;
const NODES_BETWEEN_PAUSES = 256;

/**
 * Splits a cover into the parts that no role could span, and searches each small one exhaustively. The strangers
 * are cells of which no two can share a role. Returns a cover that is no larger, and a bound that is no lower.
 */
export function* settlePartsInSteps(
  matrix: Matrix,
  cover: Group[],
  strangers: number[],
  budget: Budget,
): Work<{ groups: Group[]; lowerBound: number }> {
  const cells = cover.flat();
  const unvisited = new OpenCells(matrix, cells);
  const partOf = new Map<number, number>();
  for (const first of cells) {
    if (!unvisited.isOpen[first]) continue;
    const queue = [first];
    unvisited.close(queue);
    for (const cell of queue) {
      if (budget.isSpent) return { groups: cover, lowerBound: strangers.length };
      partOf.set(cell, first);
      const found = unvisited.neighboursOf(cell, budget);
      unvisited.close(found);
      for (const next of found) queue.push(next);
      yield budget.progress;
    }
  }

  const open = new OpenCells(matrix, cells);
  const strangersByPart = groupBy(strangers, (cell) => partOf.get(cell)!);
  const parts = [...groupBy(cover, (group) => partOf.get(group[0]!)!)];
  const settled: Group[][] = [];
  let lowerBound = 0;
  for (const [part, groups] of sortedBy(parts, ([, groups]) => groups.length)) {
    const apart = strangersByPart.get(part) ?? [];
    const inPart = [...new Set([...apart, ...groups.flat()])];
    const isSearched = apart.length < groups.length && inPart.length <= LARGEST_PART && !budget.isSpent;
    const best = isSearched ? yield* searchInSteps(open, inPart, apart.length, groups, budget) : groups;
    settled.push(best);
    lowerBound += isSearched && !budget.isSpent ? best.length : apart.length;
  }
  return { groups: settled.flat(), lowerBound };
}

/** Branch and bound, always on the cell with the fewest groups left to join (DSATUR). The first cells are strangers. */
function* searchInSteps(
  open: OpenCells,
  cells: number[],
  strangers: number,
  known: Group[],
  budget: Budget,
): Work<Group[]> {
  const rivals = cells.map((cell) => {
    const neighbours = new Set(open.neighboursOf(cell, budget));
    return [...cells.keys()].filter((other) => !neighbours.has(cells[other]!));
  });
  const groupOf = new Int32Array(cells.length).fill(-1);
  const rivalsIn = known.map(() => new Int32Array(cells.length));
  const groupsBarred = new Int32Array(cells.length);
  let best = known;
  let nodes = 0;

  function move(cell: number, group: number, step: 1 | -1): void {
    groupOf[cell] = step === 1 ? group : -1;
    const counts = rivalsIn[group]!;
    for (const rival of rivals[cell]!) {
      if ((counts[rival]! += step) === (step === 1 ? 1 : 0)) groupsBarred[rival]! += step;
    }
  }

  function tightestCell(): number {
    let tightest = -1;
    let most = -1;
    for (let cell = 0; cell < cells.length; cell++) {
      const tightness = groupOf[cell]! < 0 ? groupsBarred[cell]! * cells.length + rivals[cell]!.length : -1;
      if (tightness <= most) continue;
      tightest = cell;
      most = tightness;
    }
    return tightest;
  }

  function* extendInSteps(used: number): Work<void> {
    budget.spend(cells.length * 3);
    if (++nodes % NODES_BETWEEN_PAUSES === 0) yield budget.progress;
    const cell = tightestCell();
    if (cell < 0) {
      const found = groupBy(cells.keys(), (index) => groupOf[index]!).values();
      best = Array.from(found, (group) => group.map((index) => cells[index]!));
      return;
    }
    for (let group = 0; group <= used && Math.max(used, group + 1) < best.length && !budget.isSpent; group++) {
      if (rivalsIn[group]![cell]! > 0) continue;
      move(cell, group, 1);
      yield* extendInSteps(Math.max(used, group + 1));
      move(cell, group, -1);
    }
  }

  for (let cell = 0; cell < strangers; cell++) move(cell, cell, 1);
  yield* extendInSteps(strangers);
  return best;
}
