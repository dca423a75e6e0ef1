/** One thing as it is before a change, and as it is after it. */
export interface Sides<Item> {
  before: Item;
  after: Item;
}

export type Side = keyof Sides<unknown>;

export const onBothSides = <Item>(make: (side: Side) => Item): Sides<Item> => ({
  before: make("before"),
  after: make("after"),
});

export const bothOf = <Item>({ before, after }: Sides<Item>) => [before, after];
