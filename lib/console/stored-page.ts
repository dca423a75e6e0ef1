import type { PageNumber } from "../base/numbered-page";
import type { ListPage } from "../operations/kit/paging";
import { pageNumberIn, type TablePage } from "./paging";

/** The page that the URL asks for, of a list that an operation searches and pages. */
export async function storedPage<Item>(
  query: URLSearchParams,
  list: (paging: { numbered: PageNumber }) => Promise<ListPage<Item>>,
): Promise<TablePage<Item>> {
  const { items, position } = await list({ numbered: pageNumberIn(query) });
  if (!position) throw new Error("This list has no numbered pages.");
  return { items, ...position };
}
