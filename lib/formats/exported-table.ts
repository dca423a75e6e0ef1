export type Cell = string | number | boolean | null | undefined;

export interface ExportedTable {
  columns: string[];
  rows: Iterable<Cell[]> | AsyncIterable<Cell[]>;
  /** Which policy it tells of, and when. */
  stamp: Record<string, Cell>;
}
