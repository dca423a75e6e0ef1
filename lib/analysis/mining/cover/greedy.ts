import { groupBy } from "../../../text/collections";
import type { Work } from "../../../text/work";
import type { Budget } from "./effort";
import { includes, LOOKUP_STEPS, positionIn, type Group, type Matrix, type Side } from "./matrix";

/** A role for each line always does. */
export const groupsByLine = ({ lineOf }: Side, cells: readonly number[]): Group[] => [
  ...groupBy(cells, (cell) => lineOf[cell]!).values(),
];

/** How many narrowings in a row may fail to give a better block before the search from one column ends. */
const PATIENCE = 2;

/** Takes, again and again, the block with the most open cells among those grown from each column. */
export function* greedyCover(matrix: Matrix, cells: number[], budget: Budget): Work<Group[]> {
  const blocks = new Blocks(matrix, cells, budget);
  // A block only shrinks as others are taken, so its last size is a fair guess, and only the best is grown again.
  const promise = matrix[1].cells.map((line) => (line.length > 0 ? Infinity : 0));
  const groups: Group[] = [];
  const mostPromising = () => promise.reduce((best, size, column) => (size > promise[best]! ? column : best), 0);
  for (let column = mostPromising(); promise[column]! > 0 && !budget.isSpent;) {
    const block = blocks.growFrom(column);
    promise[column] = block.size;
    const rival = mostPromising();
    budget.spend(promise.length);
    if (block.size > 0 && block.size >= promise[rival]!) groups.push(blocks.take(block));
    column = rival;
    yield budget.progress;
  }
  const left = cells.filter((cell) => blocks.isOpen[cell]);
  return [...groups, ...groupsByLine(matrix[1], left)];
}

interface Grown {
  /** Counts only open cells. */
  size: number;
  rows: number[];
  columns: number[];
}

class Blocks {
  readonly isOpen: Uint8Array;
  /** For each column, how many of the rows in hand have it, and how many of those cells are open. */
  private readonly present: Int32Array;
  private readonly open: Int32Array;

  constructor(
    private readonly matrix: Matrix,
    cells: number[],
    private readonly budget: Budget,
  ) {
    const columns = matrix[1];
    this.isOpen = new Uint8Array(columns.lineOf.length);
    for (const cell of cells) this.isOpen[cell] = 1;
    this.present = new Int32Array(columns.cells.length);
    this.open = new Int32Array(columns.cells.length);
  }

  /** Starts with all the rows of a column, and gives up rows to gain columns. */
  growFrom(seed: number): Grown {
    const [rows, columns] = this.matrix;
    let inHand = columns.crossings[seed]!;
    let best = { size: 0, rows: inHand, columns: [seed] };
    if (!columns.cells[seed]!.some((cell) => this.isOpen[cell])) return best;
    for (let failures = 0; failures < PATIENCE;) {
      const { size, shared, next } = this.survey(inHand);
      if (size > best.size) [best, failures] = [{ size, rows: inHand, columns: shared }, 0];
      else failures++;
      if (next === undefined) break;
      this.budget.spend(inHand.length * LOOKUP_STEPS);
      inHand = inHand.filter((row) => includes(rows.crossings[row]!, next));
    }
    return best;
  }

  /** Closes a block's open cells, and returns them. */
  take(block: Grown): Group {
    const [{ cells, crossings }] = this.matrix;
    const taken = block.rows
      .flatMap((row) => block.columns.map((column) => cells[row]![positionIn(crossings[row]!, column)]!))
      .filter((cell) => this.isOpen[cell]);
    for (const cell of taken) this.isOpen[cell] = 0;
    this.budget.spend(block.rows.length * block.columns.length * LOOKUP_STEPS);
    return taken;
  }

  /** The block that these rows share, and the column outside it in which they have the most open cells. */
  private survey(inHand: number[]): { size: number; shared: number[]; next?: number } {
    const { present, open, isOpen } = this;
    const [rows] = this.matrix;
    const met: number[] = [];
    for (const row of inHand) {
      const [crossings, cells] = [rows.crossings[row]!, rows.cells[row]!];
      for (let index = 0; index < cells.length; index++) {
        const column = crossings[index]!;
        if (present[column]!++ === 0) met.push(column);
        open[column]! += isOpen[cells[index]!]!;
      }
      this.budget.spend(cells.length);
    }
    const shared: number[] = [];
    let [size, most] = [0, 0];
    let next: number | undefined;
    for (const column of met) {
      if (present[column] === inHand.length) {
        shared.push(column);
        size += open[column]!;
      } else if (open[column]! > most) {
        most = open[column]!;
        next = column;
      }
      present[column] = open[column] = 0;
    }
    this.budget.spend(met.length * 2);
    return { size, shared, next };
  }
}
