import { describe, expect, test } from "vitest";
import { checkRule } from "../../lib/rules/check";
import { explainRule } from "../../lib/rules/explain";
import { parseInstant } from "../../lib/rules/instant";
import { canonicalIp } from "../../lib/rules/ip";
import { ruleInWords, scheduleInWords } from "../../lib/rules/words";
import { findZone, instantOfWallClock } from "../../lib/rules/zone";
import { checked, evaluateRule, factsWith, VOCABULARY } from "../support/rules";

describe("evaluation", () => {
  test.each([
    ["context.flag || true", {}, true],
    ["context.flag && false", {}, false],
    ["!context.flag", {}, undefined],
    ['context.text != "x"', {}, undefined],
    ["context.count == context.count", {}, undefined],
    ["context.flag ? true : true", {}, undefined],
    ["!has(context.flag)", {}, true],
    ["1 / context.count == 1", { count: 0 }, undefined],
    ["9223372036854775807 + context.count > 0", { count: 1 }, undefined],
    ["-9223372036854775808 < context.count", { count: 1 }, true],
    ["7 / context.count == 3", { count: 2 }, true],
    ["7 / context.amount == 3.5", { amount: 2 }, true],
    ["context.count in [1.0, 2.5]", { count: 1 }, true],
    ['context["text"] == "a"', { text: "a" }, true],
    ['{"a": 1}[context.text] == 1', { text: "constructor" }, undefined],
    ['context.text == "\\u1100\\u1161"', { text: "가" }, true],
    ['context.text == "가"', { text: "\u1100\u1161" }, true],
    ['"😀" > "\\uffff"', {}, true],
    ['context.text.matches("b")', { text: "abc" }, true],
    ['context.text.matches("^(a+)+$")', { text: `${"a".repeat(50_000)}!` }, false],
    ['"a".matches(context.text)', { text: "(" }, undefined],
    ['now - context.when == duration("1h30m")', { when: "2026-03-02T22:30:00+09:00" }, true],
    ['now.getHours("Asia/Seoul") == 0 && now.getDayOfYear("Asia/Seoul") == 61', {}, true],
    ['context.ip == "::FFFF:a01:203"', { ip: "10.1.2.3" }, true],
    ['context.ip in ["2001:0DB8:0::1"]', { ip: "2001:db8:0:0::1" }, true],
    ["context.ip in context.items", { ip: "10.1.2.3", items: ["x", "::ffff:10.1.2.3"] }, true],
    ['inCidr(context.ip, "::ffff:10.0.0.0/104")', { ip: "10.1.2.3" }, true],
    ['inCidr(context.ip, "10.9.9.9/8")', { ip: "::ffff:10.1.2.3" }, true],
    ['inCidr(context.ip, "10.0.0.0/8")', { ip: "11.0.0.0" }, false],
    ['inCidr(context.ip, "10.0.0.0/8")', { ip: "::10.1.2.3" }, false],
    ['inCidr(context.ip, "0.0.0.0/0")', { ip: "::1" }, false],
    ['inCidr(context.ip, "::/0")', { ip: "::ffff:10.1.2.3" }, false],
    ['!inCidr(context.text, "10.0.0.0/8")', { text: "nowhere" }, undefined],
  ])("%s with %j", (source, context, expected) => expect(evaluateRule(source, context)).toBe(expected));

  test("loops over a caller's long lists give up, as unknown", () => {
    const rule = '!context.items.exists(a, context.items.exists(b, a + b == ""))';
    expect(evaluateRule(rule, { items: Array(100).fill("x") })).toBe(true);
    expect(evaluateRule(rule, { items: Array(100_000).fill("x") })).toBeUndefined();
    expect(evaluateRule(`["ab"]${".map(x, x + x)".repeat(40)}.size() == 1`)).toBeUndefined();
  });

  test("a long chain of alternatives is no deep nesting", () => {
    expect(
      evaluateRule(Array.from({ length: 800 }, (_, index) => `context.count == ${index}`).join("||"), { count: 799 }),
    ).toBe(true);
  });
});

describe("checking", () => {
  test.each([
    ["static", "user.grad > 1", 5, /no user attribute "grad"\. Did you mean "grade"/],
    ["static", "user.onCall", 5, /user\.onCall is dynamic/],
    ["static", "user.grade > 1 && context.flag", 26, /only user\.id and static user attributes, not context\.flag/],
    ["static", "now == now", 0, /not now/],
    ["dynamic", 'object.ward == "a"', 7, /belong in an object role/],
    ["dynamic", 'context.session == "a"', 8, /rules cannot read it/],
    ["object", 'user.grade == "5"', 0, /does not work on an integer and a string/],
    ["object", "user.grade", 5, /must be true or false, but it is an integer/],
    ["object", "grade > 1", 0, /Did you mean "user\.grade"/],
    ["object", "object.ward == oncology", 15, /with its quotes/],
    ["object", "user.grade = 5", 11, /Compare with "=="/],
    ["object", "context.flag and true", 13, /"&&"/],
    ["object", "user.grade >", 12, /ends too early/],
    ["object", "user.grade != null", 14, /has\(\)/],
    ["object", 'context.text.startswith("a")', 0, /Did you mean "startsWith"/],
    ["object", 'inCidr(context.ip, "10.0.0.0/33")', 0, /not a network range/],
    ["object", 'context.ip == "10.0.0.0/8"', 0, /use inCidr/],
    ["object", 'context.text.matches("(a)\\\\1")', 0, /not an RE2 pattern/],
    ["object", 'now.getHours("Mars/Base") > 1', 0, /not a time zone/],
    ["object", 'now < timestamp("2026-02-30T00:00:00Z")', 6, /not an RFC 3339 instant/],
    ["object", " ", 0, /empty/],
  ])("in a %s role, %s", (layer, source, start, message) => {
    expect(checkRule(source, layer, VOCABULARY).problems[0]).toMatchObject({
      start,
      message: expect.stringMatching(message),
    });
  });

  test.each([`${"(".repeat(5000)}true${")".repeat(5000)}`, `${"!".repeat(19_000)}true`, `1${"+1".repeat(9000)} > 0`])(
    "deep nesting is refused (%#)",
    (source) => {
      expect(checkRule(source, "object", VOCABULARY).problems).toMatchObject([
        { message: expect.stringMatching(/64 levels/) },
      ]);
    },
  );

  test("each fault is reported once", () => {
    expect(checkRule("user.a + 1 > 2 && size(user.b) == 1", "object", VOCABULARY).problems).toHaveLength(2);
  });
});

test("a rule is explained with the real values at each node", () => {
  const tree = explainRule(checked("context.count + 1 > 2 && !context.flag"), factsWith({ count: 4 }));
  expect(tree).toMatchObject({
    kind: "and",
    result: "unknown",
    children: [
      {
        result: "true",
        values: [
          { text: "context.count", value: "4" },
          { text: "context.count + 1", value: "5" },
        ],
      },
      { kind: "not", result: "unknown", children: [{ values: [{ text: "context.flag", value: null }] }] },
    ],
  });
});

test("rules and schedules are put into words", () => {
  expect(
    ruleInWords(checked('user.grade >= 5 && (!inCidr(context.ip, "10.0.0.0/8") || object.ward in ["a", "b"])')),
  ).toBe(
    "the user's grade is at least 5 and (the request's ip is outside “10.0.0.0/8” or the object's ward is one of “a” or “b”)",
  );
  expect(scheduleInWords({ windows: [{ days: ["sat"], from: "22:00", until: "06:00" }] })).toBe(
    "Sat 22:00–06:00 the next morning",
  );
});

test.each([
  ["user.onCall && !context.flag", "the user is marked onCall and the request is not marked flag"],
  ['context.items.exists(x, x.startsWith("a"))', "at least one of the request's items starts with “a”"],
  ["!context.items.exists(x, x == object.ward)", "none of the request's items is the object's ward"],
  ['["a", "b"].all(x, x in context.items)', "each of “a” and “b” is one of the request's items"],
  ['!context.items.all(x, x.endsWith("a"))', "not each of the request's items ends with “a”"],
  ['context.items.exists_one(x, x == "a")', "exactly one of the request's items is “a”"],
  [
    'context.items.all(x, x == "a" || object.ward.contains(x)) && context.flag',
    "for each of the request's items, called x, (x is “a” or the object's ward contains x) and the request is marked flag",
  ],
])("%s is put into words", (source, words) => expect(ruleInWords(checked(source))).toBe(words));

test.each([
  "010.1.2.3",
  "10.1.2",
  "10.1.2.256",
  "10.1.2.3 ",
  "0x7f.0.0.1",
  "fe80::1%eth0",
  "::ffff:010.1.2.3",
  "1::2::3",
  "00001::",
  ":::",
  "",
])("%j is no address", (text) => expect(canonicalIp(text)).toBeUndefined());

test.each([
  "2026-02-29T00:00:00Z",
  "2026-03-02T24:00:00Z",
  "2026-03-02T15:00:00",
  "2026-03-02",
  "0000-01-01T00:00:00Z",
])("%j is no instant", (text) => expect(parseInstant(text)).toBeUndefined());

test.each([
  ["2026-03-02T10:00", "2026-03-02T15:00:00Z"],
  ["2026-03-08T02:30", "2026-03-08T07:30:00Z"],
  ["2026-03-08T03:00", "2026-03-08T07:00:00Z"],
  ["2026-11-01T01:30", "2026-11-01T05:30:00Z"],
])("%s on New York's clocks is %s", (wall, instant) => {
  expect(instantOfWallClock(Date.parse(`${wall}Z`), findZone("America/New_York"))).toBe(Date.parse(instant));
});
