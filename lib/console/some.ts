/** The first few of a list, and how long all of it is. */
export interface Some<Item> {
  first: Item[];
  total: number;
}

export const some = <Item>(items: readonly Item[], most = 12): Some<Item> => ({
  first: items.slice(0, most),
  total: items.length,
});
