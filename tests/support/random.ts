/** A small seeded generator, so that a failure names the seed that repeats it. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d);
    return ((mixed ^ (mixed >>> 13)) >>> 0) / 2 ** 32;
  };
  const below = (limit) => Math.floor(next() * limit);
  const chance = (probability) => next() < probability;
  const shuffle = (items) =>
    items
      .map((item) => [next(), item])
      .sort((a, b) => a[0] - b[0])
      .map(([, item]) => item);
  return {
    below,
    chance,
    shuffle,
    pick: (items) => items[below(items.length)],
    some: (items, probability) => items.filter(() => chance(probability)),
    maybe: (probability, make) => (chance(probability) ? make() : undefined),
    times: (count, make) => Array.from({ length: count }, (_, index) => make(index)),
  };
}

export function forSeeds(count, check) {
  for (let seed = 1; seed <= count; seed++) {
    try {
      check(seeded(seed), seed);
    } catch (error) {
      error.message = `With seed ${seed}: ${error.message}`;
      throw error;
    }
  }
}
