import { fold, PERMISSIONS } from "./headers";
import { DEFAULT_OPERATION } from "./labels";
import { Marks } from "./matrix/marks";
import type { Row } from "./sheet";
import type { Table } from "./table";

/**
 * Reads the operations of a list of grants or pairs. Under "operation" any word is one.
 * Under "permission" or "access" it may be a level such as "none" or "full", and is judged like a matrix's mark.
 */
export function operationsReader(table: Table): ((row: Row, type: string) => string[]) | undefined {
  const column = table.column("operation");
  if (!column) return undefined;
  if (column.isChosen || !PERMISSIONS.includes(fold(column.label))) return (row) => table.names(row, "operation");
  const marks = new Marks(table, table.tally([column]));
  return (row, type) => {
    const meaning = marks.read(table.text(row, column), row, column, [type]);
    return meaning === true ? [DEFAULT_OPERATION] : meaning || [];
  };
}
