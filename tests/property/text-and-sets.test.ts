import { expect, test } from "vitest";
import { groupOf, groupToCel, subjectsFor } from "../../lib/rules/builder";
import { checkRule } from "../../lib/rules/check";
import { compileExpression } from "../../lib/rules/compile";
import { implies, isAlwaysTrue, isNeverTrue } from "../../lib/rules/logic";
import { printExpression } from "../../lib/rules/print";
import { compileResidual } from "../../lib/rules/residual";
import { ask, engineOf } from "../support/policies";
import { forSeeds } from "../support/random";
import { runCel } from "../support/reference-cel";
import { checked, evaluateRule, factsWith, VOCABULARY } from "../support/rules";

const cel = JSON.stringify;

/** Where the reference counts UTF-16 units, it is given one unit in place of each character that has two. */
const WIDE = "😀";
const NARROW = "☺";
const narrowed = (text) => text.replaceAll(WIDE, NARROW);
const LETTERS = ["a", "a", "\u0301", ",", ",", " ", "\u0085", "\ufeff", "한", WIDE, "\u0301"];

const randomText = ({ times, below, pick }, longest) =>
  times(below(longest + 1), () => pick(LETTERS))
    .join("")
    .normalize("NFC");

/** The source, and one that means the same to the reference, which departs from cel-go where noted. */
function randomCall(random) {
  const [part, other] = random.times(2, () => randomText(random, 2));
  const [index, end] = random.times(2, () => random.below(9) - 1);
  const same = (call) => [`context.text.${call}`];
  const old = part || ",";
  return random.pick([
    same("trim()"),
    same(`substring(${index})`),
    same(`substring(${index}, ${end})`),
    same(`indexOf(${cel(part)})`),
    same(`indexOf(${cel(part)}, ${index})`),
    same(`split(${cel(part)})`),
    same(`split(${cel(part)}).join()`),
    same(`split(${cel(part)}).join(${cel(other)})`),
    same(`replace(${cel(old)}, ${cel(other)})`),
    // It replaces nothing for a negative limit.
    [
      `context.text.replace(${cel(old)}, ${cel(other)}, ${index})`,
      `context.text.replace(${cel(old)}, ${cel(other)}, ${index < 0 ? 99 : index})`,
    ],
  ]);
}

function plain(value) {
  if (typeof value === "bigint") return Number(value);
  return typeof value === "object" ? [...value].map(plain) : value;
}

test("text functions give what @bufbuild/cel gives, in code points and in NFC", () => {
  const seen = { unknown: 0, known: 0, normalized: 0 };
  forSeeds(2000, (random) => {
    const [source, sourceForReference = source] = randomCall(random);
    const text = randomText(random, 7);
    const reference = plain(runCel(narrowed(sourceForReference), { context: new Map([["text", narrowed(text)]]) }));
    const expected = typeof reference === "string" ? reference.normalize("NFC") : reference;
    const [call] = checked(`${source} == ${source}`).args;
    const actual = compileExpression(call)(factsWith({ text }));
    expect(actual === undefined ? actual : narrowed(cel(actual)), `${source} of ${cel(text)}`).toBe(cel(expected));
    seen[expected === undefined ? "unknown" : "known"]++;
    if (expected !== reference) seen.normalized++;
  });
  for (const [kind, times] of Object.entries(seen)) expect(times, kind).toBeGreaterThan(5);
});

test("a limit of split keeps the rest, and an empty text is replaced around every character", () => {
  forSeeds(600, (random) => {
    const text = randomText(random, 7);
    const separator = randomText(random, 1);
    const limit = random.below(10) - 1;
    const all = separator === "" ? [...text] : text.split(separator);
    const isCut = limit > 0 && limit < all.length;
    const parts = isCut ? [...all.slice(0, limit - 1), all.slice(limit - 1).join(separator)] : all;
    const split = `context.text.split(${cel(separator)}, ${limit}) == ${cel(limit === 0 ? [] : parts)}`;
    expect(evaluateRule(split, { text }), split).toBe(true);
    const dashed = [...text, ""].map((letter, index) => (limit < 0 || index < limit ? `-${letter}` : letter)).join("");
    expect(evaluateRule(`context.text.replace("", "-", ${limit}) == ${cel(dashed)}`, { text }), text).toBe(true);
  });
});

test("a long part is found wherever the runtime finds it", () => {
  forSeeds(100, ({ times, pick, below }) => {
    const part = `${"a".repeat(251)}${pick(["", "b", "ba"])}`;
    const text = times(6, () => pick([part, "a".repeat(below(300)), "b"])).join("");
    const rule = `context.text.split(context.items[0]) == ${cel(text.split(part))} && context.text.indexOf(context.items[0]) == ${text.indexOf(part)}`;
    expect(evaluateRule(rule, { text, items: [part] })).toBe(true);
  });
});

const ITEMS = [
  ['"a"', '"b"', '""', '"1"', `"${WIDE}"`],
  ["1", "1.0", "2", "2.5", "0", "-0.0", "4611686018427387904", "4611686018427387904.0", "0.0 / 0.0"],
  ["[1]", "[1.0]", "[1, 2]", "[2, 1]", "[]"],
  ['[["a"], []]', '[[], ["a"]]', '[["a"]]', "[[]]", "[]"],
  ['{"a": 1, "b": 2}', '{"b": 2, "a": 1}', '{"a": 2, "b": 1}', "{}"],
];

test("the functions of sets mean what exists and all mean in @bufbuild/cel, on short lists and on indexed ones", () => {
  const seen = { true: 0, false: 0 };
  forSeeds(150, (random) => {
    const items = random.pick(ITEMS);
    const [list, other] = random.times(2, () => {
      const kinds = random.some(items, 0.4);
      return `[${random.times(kinds.length * random.pick([1, 9]), () => random.pick(kinds)).join(", ")}]`;
    });
    for (const [name, macro] of Object.entries({ intersects: "exists", contains: "all" })) {
      const expected = runCel(`${other}.${macro}(item, item in ${list})`, {});
      const source = `sets.${name}(${list}, ${other})`;
      expect(evaluateRule(source), source).toBe(expected);
      seen[expected]++;
    }
  });
  for (const times of Object.values(seen)) expect(times).toBeGreaterThan(75);
});

const TAGS = ["a", "b", "c"];
const ALL_LISTS = [...TAGS, "other"].reduce((lists, tag) => lists.flatMap((list) => [list, [...list, tag]]), [[]]);

function randomSetRule(random, attribute, depth = 2) {
  const part = () => `(${randomSetRule(random, attribute, depth - 1)})`;
  if (depth > 0 && random.chance(0.6))
    return random.pick([() => `${part()} && ${part()}`, () => `${part()} || ${part()}`, () => `!${part()}`])();
  const tags = random.some(TAGS, 0.5);
  const constant = tags.length > 0 && random.chance(0.2) ? `${cel(tags.join())}.split(",")` : cel(tags);
  const call = `sets.${random.pick(["intersects", "contains"])}(${random.shuffle([attribute, constant]).join(", ")})`;
  return random.pick([call, call, call, `${cel(random.pick(TAGS))} in ${attribute}`, `has(${attribute})`]);
}

const EVERY_FACTS = [{}, ...ALL_LISTS.map((items) => ({ items }))].map(factsWith);
const truthsOf = (rule) => EVERY_FACTS.map(compileExpression(rule));

test("what is proved about sets holds for every list, and printing or the builder changes nothing", () => {
  const subjects = subjectsFor("object", VOCABULARY);
  const seen = { never: 0, always: 0, implies: 0, built: 0 };
  forSeeds(500, (random) => {
    const [rule, other] = random.times(2, () => checked(randomSetRule(random, "context.items")));
    const truths = truthsOf(rule);
    const others = truthsOf(other);
    const group = groupOf(rule, subjects);
    expect(truthsOf(checked(printExpression(rule)))).toEqual(truths);
    if (group && ++seen.built) expect(truthsOf(checked(groupToCel(group, subjects)))).toEqual(truths);
    if (isNeverTrue(rule, VOCABULARY) && ++seen.never) expect(truths).not.toContain(true);
    if (isAlwaysTrue(rule, VOCABULARY) && ++seen.always) expect(new Set(truths)).toEqual(new Set([true]));
    if (implies(rule, other, VOCABULARY) && ++seen.implies)
      expect(truths.filter((truth, index) => truth === true && others[index] !== true)).toEqual([]);
  });
  for (const [kind, times] of Object.entries(seen)) expect(times, kind).toBeGreaterThan(0);
});

test.each([
  ["sets.intersects(context.items, [object.ward])", false],
  ["sets.intersects([object.ward], context.items)", false],
  ["sets.contains([object.ward], context.items)", true],
  ["sets.contains(context.items, [object.ward].filter(ward, ward != 'a'))", true],
])("with an empty list known, %s can be true: %s", (source, canBeTrue) => {
  const residualFor = compileResidual(checked(source), (part) => part.scope === "context");
  expect(residualFor(factsWith({ items: [] })).canBeTrue).toBe(canBeTrue);
});

test("a static role with a rule on sets is held exactly where the rule is true", () => {
  forSeeds(100, (random) => {
    const rule = randomSetRule(random, "user.tags", 1);
    const engine = engineOf({
      format: 1,
      attributes: { user: { tags: "list" } },
      objectTypes: { doc: { operations: ["read"] } },
      users: ALL_LISTS.map((tags, index) => ({ id: `u${index}`, attributes: { tags } })),
      staticRoles: { reader: { rule, permissions: { doc: ["read"] } } },
    });
    const evaluate = compileExpression(checkRule(rule, "static", engine.graph.vocabulary).expression);
    const expected = ALL_LISTS.map((tags) => evaluate({ user: [tags] }) === true);
    expect(
      ALL_LISTS.map((_, index) => engine.allows(ask(`u${index}`, "read", "doc"))),
      rule,
    ).toEqual(expected);
  });
});
