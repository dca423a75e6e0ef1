import type { Budget } from "./effort";

/** A sparse yes/no matrix, seen by its rows or by its columns. Only the yeses are cells. */
export interface Side {
  /** For each line, the lines of the other side with which it shares a cell, in order. */
  crossings: number[][];
  /** For each line, the numbers of those cells. */
  cells: number[][];
  lineOf: Int32Array;
}

/** Rows, then columns. Swapping the two transposes it. */
export type Matrix = readonly [Side, Side];

/** Cells that one role can give: each of their rows has each of their columns. */
export type Group = number[];

/** What a binary search costs, beside reading one cell. */
export const LOOKUP_STEPS = 6;

const emptyLines = (count: number) => Array.from({ length: count }, (): number[] => []);

export function transpose(lines: readonly (readonly number[])[], width: number): number[][] {
  const crossings = emptyLines(width);
  lines.forEach((line, index) => line.forEach((crossing) => crossings[crossing]!.push(index)));
  return crossings;
}

export function matrixOf(rows: number[][], columnCount: number): Matrix {
  const size = rows.reduce((sum, row) => sum + row.length, 0);
  const rowOf = new Int32Array(size);
  const columnOf = new Int32Array(size);
  let next = 0;
  const rowCells = rows.map((columns, row) =>
    columns.map((column) => {
      rowOf[next] = row;
      columnOf[next] = column;
      return next++;
    }),
  );
  const columnCells = emptyLines(columnCount);
  columnOf.forEach((column, cell) => columnCells[column]!.push(cell));
  return [
    { crossings: rows, cells: rowCells, lineOf: rowOf },
    { crossings: transpose(rows, columnCount), cells: columnCells, lineOf: columnOf },
  ];
}

export const linesOf = ({ lineOf }: Side, cells: readonly number[]) => [...new Set(cells.map((cell) => lineOf[cell]!))];

/** Empties each line that has none of these cells. All keep their numbers. */
export function restrict(matrix: Matrix, cells: readonly number[]): Matrix {
  const live = matrix.map((side) => new Set(linesOf(side, cells)));
  const restrictSide = (at: 0 | 1): Side => {
    const side = matrix[at];
    const keep = (lists: number[][]) =>
      lists.map((list, line) =>
        live[at]!.has(line) ? list.filter((_, index) => live[1 - at]!.has(side.crossings[line]![index]!)) : [],
      );
    return { crossings: keep(side.crossings), cells: keep(side.cells), lineOf: side.lineOf };
  };
  return [restrictSide(0), restrictSide(1)];
}

/** -1 where it is absent. */
export function positionIn(sorted: readonly number[], wanted: number): number {
  for (let low = 0, high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    const found = sorted[middle]!;
    if (found === wanted) return middle;
    if (found < wanted) low = middle + 1;
    else high = middle;
  }
  return -1;
}

export const includes = (sorted: readonly number[], wanted: number) => positionIn(sorted, wanted) >= 0;

/** What all the chosen lines have, of which there must be at least one. */
export function sharedBy(lines: readonly number[][], chosen: readonly number[], budget?: Budget): number[] {
  let shared = lines[chosen.reduce((best, line) => (lines[line]!.length < lines[best]!.length ? line : best))]!;
  for (const line of chosen) {
    budget?.spend(shared.length * LOOKUP_STEPS);
    shared = shared.filter((crossing) => includes(lines[line]!, crossing));
  }
  return shared;
}
