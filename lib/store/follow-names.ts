import { chunksOf } from "../base/collections";
import type { Fates } from "../policy/renames/fates";
import { KEYS_A_QUERY, type Transaction } from "./database";

/** A column that holds the name of a user or a role, with no foreign key. All of it is our own text, never input. */
export interface NameColumn {
  table: string;
  column: string;
  /** SQL: the rows that still follow. */
  where: string;
  /** SQL: the assignments that mark a row whose user or role is deleted. */
  whenGone?: string;
}

/** One statement moves all names, since two may be swapped. */
export async function followNames(transaction: Transaction, fates: Fates, columns: NameColumn[]): Promise<void> {
  const moved = JSON.stringify(Array.from(fates.moved, ([was, becomes]) => ({ was, becomes })));
  for (const { table, column, where, whenGone } of columns) {
    for (const names of chunksOf(whenGone ? fates.gone : [], KEYS_A_QUERY))
      await transaction.$executeRawUnsafe(
        `UPDATE "${table}" SET ${whenGone} WHERE "${column}" = ANY($1::text[]) AND ${where}`,
        names,
      );
    if (fates.moved.size === 0) continue;
    await transaction.$executeRawUnsafe(
      `UPDATE "${table}" SET "${column}" = moved.becomes FROM json_to_recordset($1::text::json) AS moved(was text, becomes text)
       WHERE "${column}" = moved.was AND ${where}`,
      moved,
    );
  }
}
