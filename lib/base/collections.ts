export function addTo<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

export function groupBy<Key, Item>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) addTo(groups, keyOf(item), item);
  return groups;
}

export function getOrCreate<Key, Item>(cache: Map<Key, Item>, key: Key, create: () => Item): Item {
  const known = cache.get(key);
  if (known !== undefined) return known;
  const created = create();
  cache.set(key, created);
  return created;
}

/** For a key that must be there. Its absence is a fault of ours, and should say so where it happens. */
export function mustGet<Key, Item>(map: { get(key: Key): Item | undefined }, key: Key): Item {
  const item = map.get(key);
  if (item === undefined) throw new Error(`Nothing is stored under ${String(key)}.`);
  return item;
}

export function* chunksOf<Item>(items: Iterable<Item>, size: number): Iterable<Item[]> {
  let chunk: Item[] = [];
  for (const item of items) {
    chunk.push(item);
    if (chunk.length < size) continue;
    yield chunk;
    chunk = [];
  }
  if (chunk.length > 0) yield chunk;
}

/** By bisection: the index from which all items pass, where none before it does. */
export function firstWhere<Item>(items: ArrayLike<Item>, passes: (item: Item) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The start nodes and all that can be reached from them. No recursion: hierarchies can be very deep. */
export function reach<Node>(starts: Iterable<Node>, next: (node: Node) => Iterable<Node>): Set<Node> {
  const reached = new Set(starts);
  for (const node of reached) for (const neighbour of next(node)) reached.add(neighbour);
  return reached;
}

/** A shortest path from one of the start nodes to a goal, with both its ends. */
export function shortestPath<Node>(
  starts: Iterable<Node>,
  next: (node: Node) => Iterable<Node>,
  isGoal: (node: Node) => boolean,
): Node[] | undefined {
  const cameFrom = new Map<Node, Node | undefined>([...starts].map((node) => [node, undefined]));
  for (const node of cameFrom.keys()) {
    if (isGoal(node)) {
      const path = [];
      for (let step: Node | undefined = node; step !== undefined; step = cameFrom.get(step)) path.push(step);
      return path.reverse();
    }
    for (const neighbour of next(node)) if (!cameFrom.has(neighbour)) cameFrom.set(neighbour, node);
  }
  return undefined;
}

/** Keeps only the few entries that were used last. */
export class LruCache<Key, Item> {
  private readonly items = new Map<Key, Item>();

  constructor(private readonly capacity: number) {}

  get(key: Key): Item | undefined {
    const item = this.items.get(key);
    return item && this.set(key, item);
  }

  set(key: Key, item: Item): Item {
    this.items.delete(key);
    this.items.set(key, item);
    if (this.items.size > this.capacity) this.items.delete(this.items.keys().next().value!);
    return item;
  }

  delete(key: Key): void {
    this.items.delete(key);
  }
}
