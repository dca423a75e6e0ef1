import type { ExportedTable } from "../formats/exported-table";
import { inSlices } from "../jobs/slices";
import { steadyEngine, type Model } from "./model";
import { selectInSteps, type Listing } from "./paging";

export type Table = Omit<ExportedTable, "stamp">;

export type Report = (model: Model, query: URLSearchParams) => Table | Promise<Table>;

/** A download goes on across many turns, so it reads from an engine that stays as it is. */
export const steady = async (model: Model) => ({ engine: await steadyEngine(model), now: model.now });

export const select = <Item>(items: readonly Item[], query: URLSearchParams, how: Listing<Item>) =>
  inSlices(selectInSteps(items, query, how));
