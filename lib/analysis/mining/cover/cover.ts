import { groupBy } from "../../../base/collections";
import type { Work } from "../../../base/work";
import { Budget, stretchInSteps } from "./effort";
import { settlePartsInSteps } from "./exact";
import { coverGreedilyInSteps, groupsByLine } from "./greedy";
import { findStrangersInSteps } from "./lower-bound";
import { includes, linesOf, matrixOf, restrict, sharedBy, transpose, type Group, type Matrix } from "./matrix";
import { findEssentialCellsInSteps, reduceInSteps, restore } from "./reduce";
import { regroupInSteps } from "./regroup";

/** Rows that all have all of these columns. Both are in order. */
export interface Block {
  rows: number[];
  columns: number[];
}

export interface Cover {
  /** None could take another row or column. */
  blocks: Block[];
  /** No cover has fewer blocks. */
  lowerBound: number;
}

/** The most that each stage may do. A step is about the reading of one cell. */
const STEPS = { essential: 100e6, reduce: 300e6, greedy: 400e6, bound: 100e6, regroup: 150e6, exact: 100e6 };

/**
 * Covers the yeses of a matrix, and nothing else, with as few blocks as it can find: a minimum biclique cover.
 * Each row lists its columns in order. If a cover is known, given as each block's columns, the result is no larger.
 */
export function* findSmallestCoverInSteps(rows: number[][], columnCount: number, known?: number[][]): Work<Cover> {
  const equalRows = equalLines(rows);
  yield 0;
  const columns = transpose(
    equalRows.map(([row]) => rows[row!]!),
    columnCount,
  );
  const equalColumns = equalLines(columns);
  yield 0;
  const merged = equalColumns.map(([column]) => columns[column!]!);
  const matrix = matrixOf(transpose(merged, equalRows.length), merged.length);

  const essential = yield* stretchInSteps(0, 0.1, findEssentialCellsInSteps(matrix, new Budget(STEPS.essential)));
  const reduction = yield* stretchInSteps(0.1, 0.25, reduceInSteps(matrix, essential, new Budget(STEPS.reduce)));
  const { forced, remainder } = reduction;
  const knownGroups =
    known &&
    groupsWithin(
      matrix,
      remainder,
      known.map((block) => sharedBy(columns, block)),
    );
  const { groups, lowerBound } = yield* stretchInSteps(
    0.25,
    0.95,
    solveInSteps(restrict(matrix, remainder), remainder, knownGroups),
  );

  const spelledOut = (lines: number[], equals: number[][]) =>
    lines.flatMap((line) => equals[line]!).sort((left, right) => left - right);
  const blocks = new Map<string, Block>();
  const restored = restore(reduction, groups);
  for (const [index, group] of restored.entries()) {
    // Rows first, so that a role is one that many share.
    const inRows = sharedBy(matrix[1].crossings, linesOf(matrix[1], group));
    const inColumns = sharedBy(matrix[0].crossings, inRows);
    blocks.set(inColumns.join(), { rows: spelledOut(inRows, equalRows), columns: spelledOut(inColumns, equalColumns) });
    yield 0.95 + (0.05 * index) / restored.length;
  }
  return { blocks: [...blocks.values()], lowerBound: forced.length + lowerBound };
}

/** The lines that are not empty, with equal ones together. */
function equalLines(lines: number[][]): number[][] {
  const filled = [...lines.keys()].filter((line) => lines[line]!.length > 0);
  return [...groupBy(filled, (line) => lines[line]!.join()).values()];
}

/** Shares the cells out among blocks that are given by their rows. */
function groupsWithin([rows, columns]: Matrix, cells: number[], blocks: number[][]): Group[] {
  const used = blocks.filter((block) => block.length > 0);
  const blocksOfRow = transpose(used, rows.cells.length);
  const blockColumns = used.map((block) => sharedBy(rows.crossings, block));
  const blockOf = (cell: number) =>
    blocksOfRow[rows.lineOf[cell]!]!.find((block) => includes(blockColumns[block]!, columns.lineOf[cell]!));
  return [...groupBy(cells, blockOf).values()];
}

function* solveInSteps(
  matrix: Matrix,
  cells: number[],
  known?: Group[],
): Work<{ groups: Group[]; lowerBound: number }> {
  if (cells.length === 0) return { groups: [], lowerBound: 0 };
  const [byRow, byColumn] = matrix.map((side) => groupsByLine(side, cells)) as [Group[], Group[]];
  // Blocks are grown from the side with fewer lines, since each of its lines says more about the roles.
  const upright: Matrix = byColumn.length <= byRow.length ? matrix : [matrix[1], matrix[0]];
  const greedy = yield* stretchInSteps(0, 0.3, coverGreedilyInSteps(upright, cells, new Budget(STEPS.greedy)));
  const plain = [byRow, byColumn, known ?? byRow].reduce(smaller);
  const upperBound = smaller(greedy, plain).length;
  const strangers = yield* stretchInSteps(
    0.3,
    0.4,
    findStrangersInSteps(matrix, cells, upperBound, new Budget(STEPS.bound)),
  );

  // The greedy cover is improved even where it starts out larger, as it tends to end up smaller.
  const starts = plain.length < greedy.length ? [greedy, plain] : [greedy];
  let best = plain;
  for (const [index, start] of starts.entries()) {
    const work = regroupInSteps(matrix, start, strangers.length, new Budget(STEPS.regroup / starts.length));
    const share = 0.4 / starts.length;
    best = smaller(yield* stretchInSteps(0.4 + index * share, 0.4 + (index + 1) * share, work), best);
  }
  if (best.length === strangers.length) return { groups: best, lowerBound: best.length };
  return yield* stretchInSteps(0.8, 1, settlePartsInSteps(matrix, best, strangers, new Budget(STEPS.exact)));
}

const smaller = (left: Group[], right: Group[]) => (right.length < left.length ? right : left);
