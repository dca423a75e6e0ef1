import { expect, test } from "vitest";
import { printExpression } from "../../lib/rules/print";
import { forSeeds } from "../support/random";
import { celValue, runCel } from "../support/reference-cel";
import { checked, evaluateRule, TYPES } from "../support/rules";

/** A random expression of the wanted type, over the `context` attributes of TYPES. */
function expression(random, type, depth) {
  const { pick, below } = random;
  const of = (wanted) => `(${expression(random, wanted, depth - 1)})`;
  const ordering = () => pick(["<", "<=", ">", ">=", "==", "!="]);
  const leaves = {
    bool: ["context.flag", "true", "false", "has(context.count)"],
    int: ["context.count", "0", `${below(9) - 3}`, "9007199254740993", "4611686018427387904"],
    double: ["context.amount", "2.0", "0.5", "0.0"],
    string: ["context.text", '"ab"', '""', '"한글"'],
    list: ["context.items", '["ab", "b"]'],
    timestamp: ["context.when", 'timestamp("2026-03-08T06:59:30Z")'],
    duration: ['duration("90m")', 'duration("-36h")', 'duration("45s")'],
  };
  const branches = {
    bool: [
      () => `${of("bool")} ${pick(["&&", "||", "==", "!="])} ${of("bool")}`,
      () => `!${of("bool")}`,
      ...["int", "double", "string", "timestamp", "duration"].map(
        (operand) => () => `${of(operand)} ${ordering()} ${of(operand)}`,
      ),
      () => `context.count ${ordering()} ${of("double")}`,
      () => `${of("string")} in ${of("list")}`,
      () => `context.amount in [1, 2, 3]`,
      () => `${of("list")} == ${of("list")}`,
      () => `${of("string")}.${pick(["startsWith", "endsWith", "contains"])}(${of("string")})`,
      () => `${of("string")}.matches("^a.?$")`,
      () => `${of("list")}.${pick(["all", "exists", "exists_one"])}(item, item == ${of("string")} || ${of("bool")})`,
    ],
    int: [
      () => `${of("int")} ${pick(["+", "-", "*", "/", "%"])} ${of("int")}`,
      () => `-${of("int")}`,
      () => `size(${of(pick(["string", "list"]))})`,
      () =>
        `${of("timestamp")}.${pick(["getHours", "getMinutes", "getDayOfWeek", "getDate", "getMonth"])}(${pick(["", '"America/New_York"', '"+05:30"'])})`,
    ],
    double: [() => `${of("double")} ${pick(["+", "-", "*"])} ${of("double")}`, () => `double(context.count)`],
    string: [
      () => `${of("string")} + ${of("string")}`,
      () => `${of("list")}[${below(3)}]`,
      () => `string(${of("int")})`,
    ],
    list: [
      () => `${of("list")} + ${of("list")}`,
      () => `${of("list")}.filter(item, item != ${of("string")})`,
      () => `${of("list")}.map(item, item + "b")`,
    ],
    timestamp: [() => `${of("timestamp")} ${pick(["+", "-"])} ${of("duration")}`],
    duration: [() => `${of("timestamp")} - ${of("timestamp")}`, () => `${of("duration")} + ${of("duration")}`],
  };
  if (depth === 0 || random.chance(0.15)) return pick(leaves[type]);
  return pick([...branches[type], () => `${of("bool")} ? ${of(type)} : ${of(type)}`])();
}

function randomContext({ pick, some }) {
  const values = {
    flag: pick([true, false]),
    count: pick([0, 1, 2, -7]),
    amount: pick([0, 2, 2.5]),
    text: pick(["ab", "a", "b", "😀"]),
    items: some(["ab", "a", "b"], 0.6),
    when: pick(["2026-03-08T07:00:00Z", "2026-12-31T20:00:00Z"]),
  };
  return Object.fromEntries(some(Object.entries(values), 0.85));
}

test("rules evaluate as in @bufbuild/cel, unknowns included, and print as what they mean", () => {
  const seen = { true: 0, false: 0, undefined: 0 };
  forSeeds(3000, (random) => {
    const source = expression(random, "bool", 3);
    const printed = printExpression(checked(source));
    for (const context of random.times(4, () => randomContext(random))) {
      const expected = runCel(source, {
        context: new Map(Object.entries(context).map(([name, value]) => [name, celValue(TYPES[name], value)])),
      });
      expect(evaluateRule(source, context), `${source} with ${JSON.stringify(context)}`).toBe(expected);
      expect(evaluateRule(printed, context), printed).toBe(expected);
      seen[expected]++;
    }
  });
  for (const times of Object.values(seen)) expect(times).toBeGreaterThan(1000);
});
