import type { Cell, ExportedTable } from "../formats/exported-table";
import { inSlices } from "../jobs/slices";
import { formatInstant } from "../rules/instant";
import { steadyEngine, type Model } from "./model";
import { selectInSteps, type Listing } from "./paging";

export type Table = Omit<ExportedTable, "stamp">;

export type Report = (model: Model, query: URLSearchParams) => Table | Promise<Table>;

/** A download goes on across many turns, so it reads from an engine that stays as it is. */
export const steady = async (model: Model) => ({ engine: await steadyEngine(model), now: model.now });

export const select = <Item>(items: readonly Item[], query: URLSearchParams, how: Listing<Item>) =>
  inSlices(selectInSteps(items, query, how));

/** Each column is named beside the way to fill it. */
export type Columns<Item> = Record<string, (item: Item) => Cell>;

/** A row is made only when it is sent. */
export function tableOf<Item>(items: Iterable<Item> | AsyncIterable<Item>, columns: Columns<Item>): Table {
  const cells = Object.values(columns);
  async function* rows() {
    for await (const item of items) yield cells.map((cellOf) => cellOf(item));
  }
  return { columns: Object.keys(columns), rows: rows() };
}

export const instantOf = (date: Date | null | undefined) => date && formatInstant(date.getTime());
