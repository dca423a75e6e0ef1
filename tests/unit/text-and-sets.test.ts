import { describe, expect, test } from "vitest";
import { singlesOutById } from "../../lib/analysis/access/conditions";
import { solveRule } from "../../lib/analysis/fixes/rule-solutions";
import { planEdit } from "../../lib/policy/edits/plan";
import { vocabularyOf } from "../../lib/rules/attributes";
import { groupOf, groupToCel, subjectsFor } from "../../lib/rules/builder";
import { checkRule } from "../../lib/rules/check";
import { compileExpression } from "../../lib/rules/compile";
import { suggestionsFor } from "../../lib/rules/completion";
import { explainRule } from "../../lib/rules/explain";
import { implies } from "../../lib/rules/logic";
import { withValues } from "../../lib/rules/substitute";
import { ruleInWords } from "../../lib/rules/words";
import { engineOf, thrownBy } from "../support/policies";
import { checked, evaluateRule, factsWith, VOCABULARY } from "../support/rules";

const SUBJECTS = subjectsFor("object", VOCABULARY);

test.each([
  ['context.text.substring(1, 2) == "😀" && context.text.indexOf("b") == 2', { text: "a😀b" }, true],
  ['context.text.substring(4) != "x"', { text: "a😀b" }, undefined],
  ['context.text.substring(9223372036854775807) != "x"', { text: "a" }, undefined],
  ['context.text.indexOf("", 2) != 0', { text: "a" }, undefined],
  ['context.text.split(",")[2] != "x"', { text: "a,b" }, undefined],
  ['context.text.split(",", 9223372036854775807) == ["a", "b"]', { text: "a,b" }, true],
  ['context.text.replace("a", "$&$&") == "$&$&"', { text: "a" }, true],
  ['context.text.replace("-", "") == "é"', { text: "e-\u0301" }, true],
  ['context.items.join() == "가"', { items: ["\u1100", "\u1161"] }, true],
  ['size("😀".split(context.text)) > 0', { text: "\ud83d" }, undefined],
  ['[].join(",") == ""', {}, true],
  ['context.ip.split(".")[0] == "10"', { ip: "::ffff:10.1.2.3" }, true],
  ["sets.intersects([context.ip], context.items)", { ip: "10.1.2.3", items: ["x", "::ffff:10.1.2.3"] }, true],
  ["!sets.intersects(context.items, [])", {}, undefined],
  ['context.items.exists(sets, sets.contains("a"))', { items: ["bar"] }, true],
  ['context.items.exists(math, math.startsWith("b"))', { items: ["bar"] }, true],
  ['[context.items].all(sets, sets.contains(sets, ["a"]) && sets.exists(x, x == "a"))', { items: ["a"] }, true],
])("%s with %j", (source, context, expected) => expect(evaluateRule(source, context)).toBe(expected));

describe("checking", () => {
  test.each([
    ['context.text.substring(0, "2") == ""', '"2"', /needs an integer here, not a string.*substring\(start, end\)/],
    ['context.text.substring() == ""', "context.text.substring()", /wrong number of arguments/],
    ['context.count.trim() == ""', "count", /trim needs a string here, not an integer/],
    ['[1].join() == ""', "[1]", /needs a list of strings here, not a list of integers/],
    ['context.items.contains("a")', "items", /write "a" in list/],
    ['split(context.text, ",") == []', 'split(context.text, ",")', /value\.split/],
    ['sets.contains(context.items, "a")', '"a"', /needs a list here, not a string/],
    ["sets.intersects(context.items, [1])", "[1]", /cannot compare a list of strings with a list of integers/],
    ['sets.intersects([context.ip], ["x"])', 'sets.intersects([context.ip], ["x"])', /not an IP address/],
    ["user.?grade.orValue(0) > 1", "?", /"\.\?" is not supported.*has\(user\.grade\) \?/],
    ["user?.grade > 1", ".", /"\?\." is not supported/],
    ["(user.grade ?? 0) > 1", "?", /"\?\?" is not supported/],
    ['context.items[?0] == "a"', "?", /"\[\?" is not supported.*size\(list\) > 0/],
    ['["a", ?context.text] == []', "?", /Optional items/],
    ["user.grade.orValue(0) > 1", "user.grade.orValue(0)", /no optional values.*has\(/],
    ["optional.of(1).hasValue()", "optional.of(1)", /optional\.of is not supported.*has\(/],
    ["cel.bind(x, 1, x > 0)", "cel.bind(x, 1, x > 0)", /\[value\]\.all\(name, condition\)/],
    ["math.greatest(1, 2) > 1", "math.greatest(1, 2)", /a > b \? a : b/],
    ["math.sqrt(4.0) > 1", "math.sqrt(4.0)", /math\.sqrt is not supported\. Use arithmetic/],
    ["sets.equivalent([], [])", "sets.equivalent([], [])", /sets\.contains\(a, b\) && sets\.contains\(b, a\)/],
    ["sets.intersect([], [])", "sets.intersect([], [])", /Use sets\.intersects/],
    ['context.text.charAt(0) == "a"', "context.text.charAt(0)", /substring\(i, i \+ 1\)/],
    ["context.items.sortBy(x, x) == []", "context.items.sortBy(x, x)", /sortBy is not supported/],
    ["[1].map(x, x > 0, x) == []", "[1].map(x, x > 0, x)", /list\.filter/],
  ])("%s is refused at %s", (source, place, message) => {
    const { problems } = checkRule(source, "object", VOCABULARY);
    expect(problems.map(({ start, end }) => source.slice(start, end))).toEqual([place]);
    expect(problems[0].message).toMatch(message);
  });

  test("an attribute may be called sets", () => {
    const vocabulary = vocabularyOf([{ scope: "user", name: "sets", type: "string" }]);
    const check = (source) => checkRule(source, "static", vocabulary).problems;
    expect(check('user.sets.contains("a") && sets.contains([user.sets], ["a"])')).toBeUndefined();
    expect(check('sets.contains("a")')[0].message).toMatch(/Did you mean "user\.sets"/);
  });
});

describe("work", () => {
  const MEGABYTE = "a".repeat(1_000_000);
  const numbered = (length, prefix) => Array.from({ length }, (_, index) => `${prefix}${index}`);

  test.each([
    ["constants", `"aaaaaaaaaa"${`.replace("a", "${"a".repeat(1000)}")`.repeat(15)} != ""`, {}],
    ["a text into itself", 'context.text.replace("", context.text) != ""', { text: MEGABYTE.slice(0, 50_000) }],
    ["a long separator", 'context.items.join(context.text) != ""', { items: numbered(1000, ""), text: MEGABYTE }],
    [
      "one text many times",
      'context.items.map(x, context.text).join() != ""',
      { items: numbered(999, ""), text: MEGABYTE },
    ],
    [
      "parts in a loop",
      'context.items.map(x, (context.text + x).split("")) != []',
      { items: numbered(9, ""), text: MEGABYTE },
    ],
    [
      "one text many times in a set",
      "!sets.intersects(context.items.map(x, context.text), context.items)",
      { items: numbered(999, ""), text: MEGABYTE },
    ],
  ])("growth from %s is unknown", (_, rule, context) => expect(evaluateRule(rule, context)).toBeUndefined());

  test("two long lists are compared in one pass", () => {
    const items = numbered(50_000, "item");
    expect(
      evaluateRule('sets.contains(context.text.trim().split(","), context.items)', { items, text: items.join() }),
    ).toBe(true);
  });

  test("long texts that differ only at their ends are told apart", () => {
    const longTexts = "context.items.map(x, context.text + x)";
    const context = { items: numbered(2000, "").slice(1800), text: MEGABYTE.slice(0, 17_000) };
    expect(evaluateRule(`sets.intersects(${longTexts}, [context.text + "0999"])`, context)).toBe(false);
    expect(evaluateRule(`sets.contains(${longTexts}, [context.text + "1999"])`, context)).toBe(true);
  });
});

describe("words", () => {
  test.each([
    ['context.text.split("/")[0] == "a"', "part 1 of the request's text split at “/” is “a”"],
    [
      '"a" in context.text.split(",", 2)',
      "“a” is one of the parts of the request's text split at “,” (into at most 2)",
    ],
    ['size(object.id.split("/")) > 2', "the number of parts of the object's id split at “/” is more than 2"],
    ['object.id.substring(0, 3) == "onc"', "the first 3 characters of the object's id is “onc”"],
    ['object.id.substring(1, 3) == "nc"', "characters 2 to 3 of the object's id is “nc”"],
    ['object.id.substring(1) == "nc"', "the object's id without its first character is “nc”"],
    ['object.id.substring(user.grade) == "a"', "the object's id from index the user's grade on is “a”"],
    ['user.id.indexOf("@") > 0', "the index of “@” in the user's id is more than 0"],
    ['user.id.replace("-", "") == "a"', "the user's id with every “-” removed is “a”"],
    ['user.id.replace("-", "_", 1) == "a"', "the user's id with the first “-” replaced by “_” is “a”"],
    ['user.id.trim().lowerAscii() == "a"', "(the user's id without surrounding spaces) in lower case is “a”"],
    ['context.items.join("/") == object.id', "the request's items joined with “/” is the object's id"],
    ['sets.intersects(["a", "b"], context.items)', "the request's items includes any of “a” or “b”"],
    ["!sets.intersects(context.items, context.items)", "the request's items does not overlap the request's items"],
    ['sets.contains(context.items, ["a", "b"])', "the request's items includes all of “a” and “b”"],
    ['!sets.contains(["a", "b"], context.items)', "not each of the request's items is one of “a” or “b”"],
  ])("%s", (source, words) => expect(ruleInWords(checked(source))).toBe(words));

  test("a known list stands in place of its name", () => {
    const rule = withValues(checked('sets.intersects(context.items, object.ward.split(","))'), ({ name }) =>
      name === "items" ? ["a", "b"] : undefined,
    );
    expect(ruleInWords(rule)).toBe("the parts of the object's ward split at “,” includes any of “a” or “b”");
  });

  test("a trace shows what was read and what was made of it", () => {
    const tree = explainRule(checked('sets.intersects(context.text.split(","), ["b"])'), factsWith({ text: "a,b" }));
    expect(tree.values).toEqual([
      { text: "context.text", value: '"a,b"' },
      { text: 'context.text.split(",")', value: '["a", "b"]' },
    ]);
  });
});

describe("the editor", () => {
  test.each([
    ['sets.intersects(context.items, ["a", "b"])', "overlaps"],
    ["!sets.intersects(context.items, context.items)", "disjoint"],
    ['sets.contains(context.items, ["a"])', "includesAll"],
    ['!sets.contains(context.items, ["a"])', "lacksSome"],
  ])("the builder shows %s as %s", (source, operator) => {
    const group = groupOf(checked(source), SUBJECTS);
    expect(group.items).toMatchObject([{ subject: "context.items", operator }]);
    expect(groupToCel(group, SUBJECTS)).toBe(source);
  });

  test.each(['context.text in "a,b".split(",")', 'context.count == ["a"][0].indexOf("a")'])(
    "the builder leaves %s as text",
    (source) => expect(groupOf(checked(source), SUBJECTS)).toBeUndefined(),
  );

  test.each([
    ["sets.", 0, "sets.intersects", "split"],
    ["context.text.s", 13, "split", "join"],
    ["context.items.", 14, "join", "split"],
    [".tr", 1, "trim", "sets.contains"],
  ])("after %s it keeps %i characters, and offers %s but not %s", (word, kept, offered, withheld) => {
    const suggestions = suggestionsFor(word, SUBJECTS);
    const labels = suggestions.options.map(({ label }) => label);
    expect(suggestions.kept).toBe(kept);
    expect(labels).toContain(offered);
    expect(labels).not.toContain(withheld);
  });
});

describe("analysis", () => {
  test("having every item implies overlapping, and not the other way round", () => {
    const all = checked('sets.contains(context.items, ["a", "b"])');
    const any = checked('sets.intersects(context.items, ["b", "c"])');
    expect([implies(all, any, VOCABULARY), implies(any, all, VOCABULARY)]).toEqual([true, false]);
  });

  test.each([
    ['sets.intersects(context.items, [user.id, "everyone"])', false],
    ['sets.intersects(["ann"], [user.id])', true],
    ['user.id.split("@")[1] == object.ward', true],
    ['user.id in [object.ward, context.text] && user.id.indexOf("a") == 0', true],
  ])("%s singles users out by their ids: %s", (source, expected) =>
    expect(singlesOutById(checked(source))).toBe(expected),
  );

  test.each([
    ['sets.contains(context.items, ["a", "b"])', ["c", "a", "b"]],
    ['context.text.split("/")[1] in context.items', ["y"]],
  ])("a fix is found for %s", (source, value) => {
    const expression = checked(source);
    const rule = { expression, evaluate: compileExpression(expression) };
    const facts = factsWith({ text: "x/y", items: ["c"] });
    expect(solveRule(rule, facts, VOCABULARY, ({ name }) => name === "items").solutions).toMatchObject([[{ value }]]);
  });
});

describe("renaming a user", () => {
  function renameAnn(rule) {
    const engine = engineOf({
      format: 1,
      attributes: { user: { deputies: "list" } },
      users: [{ id: "ann" }, { id: "bob", attributes: { deputies: ["ann"] } }],
      staticRoles: { boss: { rule } },
    });
    const { changes } = planEdit(engine.policy, { action: "save", kind: "user", was: ["ann"], key: ["amy"], body: {} });
    return engine.fork(changes).policy;
  }

  test("follows the id through sets", () => {
    const policy = renameAnn('sets.intersects([user.id], user.deputies) || sets.contains(user.deputies, ["ann"])');
    expect([...policy.role.values()][0].rule).toMatch(/\["amy"\]\)$/);
    expect(policy.user.get("bob").attributes.deputies).toEqual(["amy"]);
  });

  test("is made where the rule sees no difference", () => {
    expect(renameAnn('user.id.substring(0, 1) == "a"').user.has("amy")).toBe(true);
  });

  test.each(['user.id.substring(0, 2) == "an"', 'user.id in "ann,bob".split(",")', "user.deputies.join() == user.id"])(
    "is refused for %s",
    (rule) => expect(thrownBy(() => renameAnn(rule)).kind).toBe("rename"),
  );
});
