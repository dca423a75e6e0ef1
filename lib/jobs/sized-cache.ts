import { clearWhenCrowded, HEAP_BYTES } from "./heap";

const SHARE_OF_HEAP = 0.1;

/**
 * Keeps the few large things that were used last, and fewer where they would take much of the heap.
 * The very last stays whatever its size, until the heap is crowded.
 */
export class SizedCache<Key, Item> {
  private readonly entries = new Map<Key, { item: Item; bytes: number }>();

  constructor(
    private readonly mostItems: number,
    private readonly mostBytes = SHARE_OF_HEAP * HEAP_BYTES,
  ) {
    clearWhenCrowded(this);
  }

  get(key: Key): Item | undefined {
    const entry = this.entries.get(key);
    return entry && this.set(key, entry.item, entry.bytes);
  }

  set(key: Key, item: Item, bytes: number): Item {
    const { entries } = this;
    entries.delete(key);
    entries.set(key, { item, bytes });
    let total = [...entries.values()].reduce((sum, entry) => sum + entry.bytes, 0);
    for (const [oldest, entry] of entries) {
      if (oldest === key || (entries.size <= this.mostItems && total <= this.mostBytes)) break;
      entries.delete(oldest);
      total -= entry.bytes;
    }
    return item;
  }

  clear(): void {
    this.entries.clear();
  }
}
