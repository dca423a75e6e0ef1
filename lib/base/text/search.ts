import { firstWhere } from "../collections";
import { nfc } from "./unicode";

const wordsOf = (search: string) => [...new Set(nfc(search).toLowerCase().split(/\s+/))].filter(Boolean);

/** Every word of the search must occur, in any case. */
export function matcherFor(search: string): (text: string) => boolean {
  const words = wordsOf(search);
  return (text) => {
    const lower = text.toLowerCase();
    return words.every((word) => lower.includes(word));
  };
}

/** Neighbours in a list, with their texts joined in lower case. */
interface Block<Item> {
  items: readonly Item[];
  text: string;
  /** Where each item's text ends. */
  ends: Uint32Array;
}

const BLOCK_SIZE = 1000;

/**
 * Searches long lists as matcherFor would. The items must never change in place, and their text must depend on nothing
 * else: it is kept in blocks, so that after a change to the list only the blocks that differ are made again.
 */
export class ListSearch<Item extends object> {
  private readonly blocksByFirst = new WeakMap<Item, Block<Item>>();

  constructor(private readonly textOf: (item: Item) => string) {}

  find(all: readonly Item[], search: string): readonly Item[] {
    const [longest, ...others] = wordsOf(search).sort((left, right) => right.length - left.length);
    if (longest === undefined) return all;
    const found: Item[] = [];
    for (let start = 0; start < all.length;) {
      const { items, text, ends } = this.blockAt(all, start);
      for (let at = text.indexOf(longest); at >= 0;) {
        const index = firstWhere(ends, (end) => end > at);
        const own = text.slice(ends[index - 1] ?? 0, ends[index]);
        if (others.every((word) => own.includes(word))) found.push(items[index]!);
        at = text.indexOf(longest, ends[index]);
      }
      start += items.length;
    }
    return found;
  }

  private blockAt(all: readonly Item[], start: number): Block<Item> {
    const known = this.blocksByFirst.get(all[start]!);
    if (known?.items.every((item, index) => item === all[start + index])) return known;
    // It ends where a known block starts, if one does soon, so that the rest of them still fit.
    const ahead = all.slice(start, start + 2 * BLOCK_SIZE);
    const next = ahead.findIndex((item, index) => index > 0 && this.blocksByFirst.has(item));
    const items = ahead.slice(0, next < 0 ? BLOCK_SIZE : next);
    // No word holds a line break, so none is found across two items.
    const texts = items.map((item) => `${this.textOf(item).toLowerCase()}\n`);
    let end = 0;
    const block = { items, text: texts.join(""), ends: Uint32Array.from(texts, ({ length }) => (end += length)) };
    this.blocksByFirst.set(items[0]!, block);
    return block;
  }
}
