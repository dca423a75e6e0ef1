import type { PageNumber } from "../base/numbered-page";
import type { ListPage } from "../operations/kit/paging";
import { pageNumberIn, type TablePage } from "./paging";

export function tablePageOf<Item>({ items, position }: ListPage<Item>): TablePage<Item> {
  if (!position) throw new Error("This list has no numbered pages.");
  return { items, ...position };
}

/** The page that the URL asks for, of a list that an operation searches and pages. */
export async function storedPage<Item>(
  query: URLSearchParams,
  list: (paging: { numbered: PageNumber }) => Promise<ListPage<Item>>,
): Promise<TablePage<Item>> {
  return tablePageOf(await list({ numbered: pageNumberIn(query) }));
}
