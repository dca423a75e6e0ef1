import { z } from "zod";
import { placePage, type PageNumber, type PagePosition } from "../../base/numbered-page";
import { compareText } from "../../base/text/unicode";
import type { RowRange } from "../../store/database";
import { inProcess } from "../schemas/basics";
import { decodeCursor, encodeCursor, firstAfter } from "./cursor";
import { numberInName } from "./look-up";

const DEFAULT_LIMIT = 100;
const MOST_ITEMS = 1000;

/** Programs page by cursor. A table in the console asks for a numbered page, or for all of a short list. */
export const PAGE_INPUT = {
  limit: z.int().min(1).max(MOST_ITEMS).optional().describe("How many items a page has. The default is 100."),
  cursor: z.string().optional().describe("The nextCursor of the page before."),
  numbered: inProcess<PageNumber>().optional(),
  all: z.boolean().optional(),
};
export type PageRequest = z.output<z.ZodObject<typeof PAGE_INPUT>>;

export interface ListPage<Item> {
  items: Item[];
  nextCursor?: string;
  /** Only of a numbered page. */
  position?: PagePosition;
}

export function pageSchema<Item extends z.ZodType>(item: Item) {
  return z.object({
    items: z.array(item),
    nextCursor: z.string().optional().describe("Absent on the last page."),
    position: inProcess<PagePosition>().optional(),
  });
}

function afterOf({ cursor }: PageRequest): string | undefined {
  return cursor ? decodeCursor(cursor, "cursor")[0] : undefined;
}

/** Takes one more item than the limit, if there is one, as the sign of a next page. */
function pageOfFetched<Item>(fetched: readonly Item[], limit: number, keyOf: (item: Item) => string): ListPage<Item> {
  const items = fetched.slice(0, limit);
  const last = fetched.length > limit ? items.at(-1) : undefined;
  return { items, nextCursor: last === undefined ? undefined : encodeCursor([keyOf(last)]) };
}

/** A list that the database filters and pages. */
interface StoredList<Item> {
  keyOf(item: Item): string;
  read(range: RowRange<string>): Promise<Item[]>;
  count(isFiltered: boolean): Promise<number>;
}

export async function pageOfStored<Item>(request: PageRequest, list: StoredList<Item>): Promise<ListPage<Item>> {
  const { limit = DEFAULT_LIMIT, numbered } = request;
  if (!numbered) return pageOfFetched(await list.read({ after: afterOf(request), take: limit + 1 }), limit, list.keyOf);
  const [total, unfiltered] = await Promise.all([list.count(true), list.count(false)]);
  const { page, size, skip } = placePage(numbered, total);
  return { items: await list.read({ skip, take: size }), position: { page, size, total, unfiltered } };
}

/** For a list whose cursors hold a row's number. */
export function withNumericCursor({ after, ...range }: RowRange<string>, below = 2 ** 31): RowRange<number> {
  return { ...range, after: after === undefined ? undefined : numberInName(after, below) };
}

/** For a list in memory that is sorted by key. */
export function pageOfSorted<Item>(
  request: PageRequest,
  items: readonly Item[],
  keyOf: (item: Item) => string,
): ListPage<Item> {
  const { limit = DEFAULT_LIMIT, all } = request;
  if (all) return { items: [...items] };
  const start = firstAfter(items, keyOf, afterOf(request));
  return pageOfFetched(items.slice(start, start + limit + 1), limit, keyOf);
}

/** A cursor needs the order of the keys. Asked for all, the items keep their own order. */
export function pageOfUnsorted<Item>(
  request: PageRequest,
  items: Iterable<Item>,
  keyOf: (item: Item) => string,
): ListPage<Item> {
  const listed = [...items];
  if (!request.all) listed.sort((left, right) => compareText(keyOf(left), keyOf(right)));
  return pageOfSorted(request, listed, keyOf);
}

export function mapItems<Item, Mapped>(page: ListPage<Item>, map: (item: Item) => Mapped): ListPage<Mapped> {
  return { ...page, items: page.items.map(map) };
}
