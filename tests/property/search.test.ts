import { expect, test } from "vitest";
import { ListSearch, matcherFor } from "../../lib/base/text/search";
import { forSeeds } from "../support/random";

const WORDS = ["Mina", "İlker", "간호사", "ward-1", "ward-12", "ß", "", "a\nb"];
const SEARCHES = ["mina", "WARD-1 간호", "ward-12 ilk", "a b", "12 ß", "bmina", " ", "nobody"];

test("a list that is searched by blocks gives what each item's own text would, however the list is changed", () => {
  forSeeds(5, (random) => {
    const newItem = () => ({ text: random.times(1 + random.below(3), () => random.pick(WORDS)).join(" ") });
    const search = new ListSearch(({ text }) => text);
    let list = random.times(3500, newItem);
    for (let step = 0; step < 15; step++) {
      const words = random.pick(SEARCHES);
      expect(search.find(list, words)).toEqual(list.filter(({ text }) => matcherFor(words)(text)));
      const at = random.pick([0, 1000, list.length - 1, random.below(list.length)]);
      list = list.toSpliced(at, random.pick([0, 1, 700]), ...random.times(random.pick([0, 1, 1200]), newItem));
    }
  });
});

test("after one item is changed, only its neighbours' text is made again", () => {
  let made = 0;
  const search = new ListSearch(({ text }) => (made++, text));
  const list = Array.from({ length: 20_000 }, (_, index) => ({ text: `user${index}` }));
  search.find(list, "user7");
  made = 0;
  expect(search.find(list.toSpliced(4321, 0, { text: "Newcomer" }), "newcomer")).toEqual([{ text: "Newcomer" }]);
  expect(made).toBe(1001);
});
