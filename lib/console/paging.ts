import { own } from "../base/json";
import { placePage, type PageNumber, type PagePosition } from "../base/numbered-page";
import { matcherFor } from "../base/text/search";
import { compareNames } from "../base/text/unicode";
import { filterInSteps, finish, forEachInSteps, sortInSteps, type Work } from "../base/work";

const DEFAULT_SIZE = 25;
export const PAGE_SIZES = [DEFAULT_SIZE, 50, 100, 250];

/** One page of a list, with what a table needs to show where it stands. */
export interface TablePage<Item> extends PagePosition {
  items: Item[];
}

export type SortValue = string | number | boolean | undefined;

export interface Listing<Item> {
  /** What a search looks in. A list that can be very long has a ListSearch for it. */
  text: ((item: Item) => string) | { find(all: readonly Item[], search: string): readonly Item[] };
  sorts?: Record<string, (item: Item) => SortValue>;
  /** By the name of their parameter in the URL. */
  filters?: Record<string, (item: Item, value: string) => boolean>;
}

function compareValues(left: SortValue, right: SortValue): number {
  if (left === undefined || right === undefined) return Number(left === undefined) - Number(right === undefined);
  return typeof left === "string" ? compareNames(left, String(right)) : Number(left) - Number(right);
}

export function pageNumberIn(query: URLSearchParams): PageNumber {
  const size = PAGE_SIZES.find((candidate) => String(candidate) === query.get("size")) ?? DEFAULT_SIZE;
  const page = /^\d{1,7}$/.test(query.get("page") ?? "") ? Number(query.get("page")) : 1;
  return { page, size };
}

/** Searches, filters and sorts as the URL says. With no sort named, the items keep their order. */
export function* selectInSteps<Item>(
  all: readonly Item[],
  query: URLSearchParams,
  { text, sorts, filters = {} }: Listing<Item>,
): Work<readonly Item[]> {
  let items = all;
  const search = query.get("q");
  if (search) {
    const matches = matcherFor(search);
    items =
      typeof text === "function"
        ? yield* filterInSteps(items, (item) => matches(text(item)))
        : text.find(items, search);
  }
  for (const [name, passes] of Object.entries(filters)) {
    const value = query.get(name);
    if (value) items = yield* filterInSteps(items, (item) => passes(item, value));
  }
  const sort = query.get("sort") ?? "";
  const valueOf = own(sorts, sort.replace(/^-/, ""));
  if (!valueOf) return items;
  const direction = sort.startsWith("-") ? -1 : 1;
  const valued: { item: Item; value: SortValue }[] = [];
  yield* forEachInSteps(items, (item) => valued.push({ item, value: valueOf(item) }));
  const sorted = yield* sortInSteps(valued, (left, right) => direction * compareValues(left.value, right.value));
  return sorted.map(({ item }) => item);
}

export function pageOf<Item>(all: readonly Item[], query: URLSearchParams, listing: Listing<Item>): TablePage<Item> {
  const items = finish(selectInSteps(all, query, listing));
  const { page, size, skip } = placePage(pageNumberIn(query), items.length);
  return { items: items.slice(skip, skip + size), total: items.length, unfiltered: all.length, page, size };
}

export function mapPage<Item, Mapped>(
  page: TablePage<Item>,
  toRow: (item: Item, index: number) => Mapped,
): TablePage<Mapped> {
  return { ...page, items: page.items.map(toRow) };
}
