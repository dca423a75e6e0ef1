import { RE2JS } from "re2js";
import { describe, expect, test, vi } from "vitest";
import { acceptValue } from "../../lib/rules/attributes";
import { compileExpression } from "../../lib/rules/compile";
import { explainRule } from "../../lib/rules/explain";
import { estimatePatternSize } from "../../lib/rules/pattern-size";
import { checked, evaluateRule, factsWith } from "../support/rules";

const numbered = (length, make = (index) => `item${index}`) => Array.from({ length }, (_, index) => make(index));
const anyOf = (length, term) => Array(length).fill(term).join("||");
const sumOf = (depth, term) => (depth === 0 ? term : `(${sumOf(depth - 1, term)}+${sumOf(depth - 1, term)})`);
const MEGABYTE = "a".repeat(1_000_000);

describe("long lists", () => {
  // Searched item by item, these would use up the budget and be unknown.
  test.each([
    ['context.items.exists(x, x + "!" in context.items)', false],
    ['context.items.exists(x, x + "9999" in context.items && x != "item")', true],
    ["context.items.all(x, x in context.items)", true],
    ["context.items.all(x, x.upperAscii() in context.items.map(y, y.upperAscii()))", true],
    ['context.items.all(x, x in ["other"] + context.items)', true],
    ["context.items.exists(x, -size(x) in context.items.map(y, size(y)))", false],
  ])("%s is decided over 20,000 items", (rule, answer) => {
    expect(evaluateRule(rule, { items: numbered(20_000) })).toBe(answer);
  });

  test("each evaluation has its own budget, and remembers nothing of the last", () => {
    const evaluate = compileExpression(
      checked("context.items.all(x, context.text.lowerAscii() in context.items && context.items.exists(y, x == y))"),
    );
    const items = numbered(100);
    expect(evaluate(factsWith({ items: numbered(20_000), text: "ITEM1" }))).toBeUndefined();
    expect(evaluate(factsWith({ items, text: "ITEM1" }))).toBe(true);
    expect(evaluate(factsWith({ items, text: "other" }))).toBe(false);
  });

  test("a long list is checked against a long list of allowed values", () => {
    const values = numbered(400_000);
    const attribute = { scope: "context", name: "items", type: "list", values };
    expect(acceptValue(attribute, numbered(400_000))).toHaveLength(400_000);
    expect(acceptValue(attribute, [...values, "other"])).toBeUndefined();
  });
});

describe("work that is no loop step", () => {
  test.each([
    ["joining texts", `${sumOf(10, "context.text")}.contains("b")`, { text: MEGABYTE }],
    ["joining lists", `${sumOf(7, "context.items")}.size() == 0`, { items: numbered(100_000) }],
    ["searching a text", anyOf(500, 'context.text.contains("b")'), { text: MEGABYTE }],
    ["comparing lists", anyOf(500, "context.items != context.items"), { items: numbered(100_000) }],
    ["reading addresses", "context.ip in context.items", { ip: "::2", items: Array(160_000).fill("::1") }],
    ["a large pattern on a long text", 'context.text.matches("a[ab]{900}[cd]")', { text: MEGABYTE }],
    [
      "compiling patterns",
      'context.items.exists(p, "z".matches(p))',
      { items: numbered(200, (n) => `${n}(${"a".repeat(50)}){999}`) },
    ],
    [
      "looking for zones",
      "context.items.exists(zone, zone == 'item5000' || now.getHours(zone) == 25)",
      { items: numbered(5001) },
    ],
    [
      "operands that call nothing",
      `context.items.exists(x, ${anyOf(1000, "context.flag")})`,
      { flag: false, items: numbered(30_000) },
    ],
  ])("too much of %s is unknown", (_, rule, context) => expect(evaluateRule(rule, context)).toBeUndefined());

  test.each(
    [
      [anyOf(50, 'context.text.contains("b")'), { text: MEGABYTE }],
      [anyOf(500, 'context.text == "b"'), { text: MEGABYTE }],
      [anyOf(500, '"b" in context.items'), { items: numbered(100_000) }],
      ['context.text.matches("^[a-z0-9._]+@example[.]org$")', { text: MEGABYTE }],
      ['context.items.exists(x, x.matches("^admin-[0-9]+$"))', { items: numbered(100_000) }],
      ["context.items.exists(x, context.items.exists(y, x.lowerAscii() == y.upperAscii()))", { items: numbered(700) }],
      [
        "context.items.exists(range, inCidr(context.ip, range))",
        { ip: "::1", items: numbered(9999, (n) => `2001:${n}::/32`) },
      ],
    ].map((row, index) => [index, ...row]),
  )("ordinary rule %i is decided on the largest request", (_, rule, context) => {
    expect(evaluateRule(rule, context)).toBe(false);
  });

  test("a long part that nearly occurs everywhere is searched for in one pass", () => {
    const part = `${MEGABYTE}b${MEGABYTE}`;
    expect(evaluateRule("context.text.contains(context.items[0])", { text: MEGABYTE.repeat(4), items: [part] })).toBe(
      false,
    );
  });

  test("a pattern that the caller sends is compiled once for a whole loop", () => {
    const compile = vi.spyOn(RE2JS, "compile");
    const context = { items: numbered(1000), text: "^item999$" };
    expect(evaluateRule("context.items.exists(x, x.matches(context.text))", context)).toBe(true);
    expect(compile).toHaveBeenCalledTimes(1);
    compile.mockRestore();
  });

  test.each(["^[a-z]+@x$", "a{1000}", "(ab|cd){1,200}", "((ab){10}c){20,}", String.raw`[(]\(\p{Greek}{50}`])(
    "the size of %s is foreseen within a factor of three",
    (pattern) => {
      const ratio = estimatePatternSize(pattern) / RE2JS.compile(pattern).programSize();
      expect(ratio).toBeGreaterThan(1 / 3);
      expect(ratio).toBeLessThan(3);
    },
  );
});

describe("a trace", () => {
  test("gives the rule's own result, and its parts share a budget", () => {
    const rule = checked(`context.flag || ${anyOf(500, 'context.text.contains("b")')}`);
    const { result, children } = explainRule(rule, factsWith({ flag: true, text: MEGABYTE }));
    expect(result).toBe("true");
    expect([0, 1, 500].map((index) => children[index].result)).toEqual(["true", "false", "unknown"]);
  });

  test("prints only the beginning of a value, however large the whole would be", () => {
    const rule = checked("size(context.items.map(x, context.text)) > 0");
    const computed = checked("context.items.map(x, context.text) != []");
    const facts = factsWith({ items: numbered(10_000), text: MEGABYTE });
    expect(explainRule(rule, facts).values[0].value).toMatch(/^\["item0", "item1", .{280,}…$/);
    expect(explainRule(computed, facts).values.at(-1).value).toBe(`["${"a".repeat(298)}…`);
  });
});
