import { groupBy } from "../../../base/collections";
import type { Work } from "../../../base/work";
import type { Budget } from "./effort";
import { includes, LOOKUP_STEPS, positionIn, type Group, type Matrix, type Side } from "./matrix";

/** A role for each line always does. */
export const groupsByLine = ({ lineOf }: Side, cells: readonly number[]): Group[] => [
  ...groupBy(cells, (cell) => lineOf[cell]!).values(),
];

/** How many narrowings in a row may fail to give a better block before the search from one column ends. */
const PATIENCE = 2;
const LARGEST_SAMPLE = 64;

/** Takes, again and again, the block with the most open cells among those grown from each column. */
export function* coverGreedilyInSteps(matrix: Matrix, cells: number[], budget: Budget): Work<Group[]> {
  const blocks = new Blocks(matrix, cells, budget);
  // A block only shrinks as others are taken, so its last size is a fair guess, and only the best is grown again.
  const promise = matrix[1].cells.map((line) => (line.length > 0 ? Infinity : 0));
  const groups: Group[] = [];
  function mostPromising(): number {
    let best = 0;
    for (let column = 1; column < promise.length; column++) if (promise[column]! > promise[best]!) best = column;
    return best;
  }
  for (let column = mostPromising(); promise[column]! > 0 && !budget.isSpent;) {
    const block = blocks.growFrom(column);
    promise[column] = block.length;
    const rival = mostPromising();
    budget.spend(promise.length);
    if (block.length > 0 && block.length >= promise[rival]!) {
      groups.push(block);
      for (const cell of block) blocks.isOpen[cell] = 0;
    }
    column = rival;
    yield budget.progress;
  }
  const left = cells.filter((cell) => blocks.isOpen[cell]);
  return [...groups, ...groupsByLine(matrix[1], left)];
}

class Blocks {
  readonly isOpen: Uint8Array;
  /** For each column, how many of the sampled rows have it, and how many of those cells are open. */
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

  /** Starts with all the rows of a column, and gives up rows to gain columns. Returns the best block's open cells. */
  growFrom(seed: number): Group {
    const columns = this.matrix[1];
    let inHand = columns.crossings[seed]!;
    let inNeed = inHand.filter((_, index) => this.isOpen[columns.cells[seed]![index]!]);
    let best: Group = [];
    for (let failures = 0; failures < PATIENCE && inNeed.length > 0;) {
      const { shared, runnerUp } = this.survey(inNeed);
      const byColumn = shared.map((column) => this.openCellsIfShared(inHand, column));
      const block: Group = [];
      for (const open of byColumn) for (const cell of open ?? []) block.push(cell);
      const next = shared[byColumn.indexOf(undefined)] ?? runnerUp;
      if (block.length > best.length) [best, failures] = [block, 0];
      else failures++;
      if (next === undefined) break;
      this.budget.spend(inHand.length * LOOKUP_STEPS * 2);
      const hasNext = (row: number) => includes(columns.crossings[next]!, row);
      [inHand, inNeed] = [inHand.filter(hasNext), inNeed.filter(hasNext)];
    }
    return best;
  }

  /** Undefined unless every one of the rows has the column. */
  private openCellsIfShared(rows: number[], column: number): number[] | undefined {
    const crossings = this.matrix[1].crossings[column]!;
    const cells = this.matrix[1].cells[column]!;
    const open: number[] = [];
    for (const row of rows) {
      const position = positionIn(crossings, row);
      if (position < 0) return undefined;
      if (this.isOpen[cells[position]!]) open.push(cells[position]!);
    }
    this.budget.spend(rows.length * LOOKUP_STEPS * 2);
    return open;
  }

  /** By a sample of these rows: the columns that they all have, and the other one in which most of their cells are open. */
  private survey(inNeed: number[]): { shared: number[]; runnerUp?: number } {
    const { present, open, isOpen } = this;
    const [rows] = this.matrix;
    const stride = Math.ceil(inNeed.length / LARGEST_SAMPLE);
    const sample = inNeed.filter((_, index) => index % stride === 0);
    const met: number[] = [];
    for (const row of sample) {
      const crossings = rows.crossings[row]!;
      const cells = rows.cells[row]!;
      for (let index = 0; index < cells.length; index++) {
        const column = crossings[index]!;
        if (present[column]!++ === 0) met.push(column);
        open[column]! += isOpen[cells[index]!]!;
      }
      this.budget.spend(cells.length);
    }
    const shared: number[] = [];
    let most = 0;
    let runnerUp: number | undefined;
    for (const column of met) {
      if (present[column] === sample.length) shared.push(column);
      else if (open[column]! > most) {
        most = open[column]!;
        runnerUp = column;
      }
      present[column] = open[column] = 0;
    }
    this.budget.spend(met.length * 2);
    return { shared, runnerUp };
  }
}
