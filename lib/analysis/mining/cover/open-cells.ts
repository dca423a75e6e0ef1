import type { Budget } from "./effort";
import type { Matrix } from "./matrix";

/** The cells that still need a role. Two cells are neighbours if one role could give both. */
export class OpenCells {
  readonly isOpen: Uint8Array;
  /** Closed cells are taken out as they are met. */
  private readonly byRow: number[][];
  /** For each column, the row that was last seen to have it. */
  private readonly seenIn: Int32Array;

  constructor(
    private readonly matrix: Matrix,
    cells: readonly number[],
  ) {
    const [rows, columns] = matrix;
    this.isOpen = new Uint8Array(rows.lineOf.length);
    this.byRow = rows.cells.map(() => []);
    this.seenIn = new Int32Array(columns.cells.length).fill(-1);
    for (const cell of cells) {
      this.isOpen[cell] = 1;
      this.byRow[rows.lineOf[cell]!]!.push(cell);
    }
  }

  /** An open cell is among its own neighbours. */
  neighboursOf(cell: number, budget: Budget): number[] {
    const { isOpen, seenIn } = this;
    const [rows, columns] = this.matrix;
    const row = rows.lineOf[cell]!;
    for (const column of rows.crossings[row]!) seenIn[column] = row;
    const neighbours: number[] = [];
    let steps = rows.crossings[row]!.length;
    for (const other of columns.crossings[columns.lineOf[cell]!]!) {
      const cells = this.byRow[other]!;
      let kept = 0;
      for (let index = 0; index < cells.length; index++) {
        const candidate = cells[index]!;
        if (!isOpen[candidate]) continue;
        cells[kept++] = candidate;
        if (seenIn[columns.lineOf[candidate]!] === row) neighbours.push(candidate);
      }
      steps += 2 + cells.length * 2;
      if (kept < cells.length) cells.length = kept;
    }
    budget.spend(steps + neighbours.length * 8);
    return neighbours;
  }

  close(cells: readonly number[]): void {
    for (const cell of cells) this.isOpen[cell] = 0;
  }
}

/** How many neighbours a cell can have at most. */
export function reachOf([rows, columns]: Matrix, cell: number): number {
  return rows.cells[rows.lineOf[cell]!]!.length * columns.cells[columns.lineOf[cell]!]!.length;
}
