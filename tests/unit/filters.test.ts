import { describe, expect, test } from "vitest";
import { conditionInWords } from "../../lib/filter/words";
import { compile } from "../../lib/sdk/engine";
import { toPrisma, toSql } from "../../lib/sdk/filter";
import { COLUMNS } from "../support/filtered-tables";
import { HOSPITAL, MONDAY, textOf, thrownBy } from "../support/policies";
import { oneRulePolicy, READING } from "../support/random-rows";

const planOf = (rule, more = {}, context = undefined) =>
  compile({ ...oneRulePolicy(rule), ...more }).filter({ ...READING, context }, { at: MONDAY });

describe("plans are simplified", () => {
  test.each([
    ["object.team == user.id", '"team" = $1::text', ["ann"]],
    ["!(3 < object.count)", '"count" <= $1::bigint', [3]],
    ["object.size * 2.0 > 10", '"size" > $1::float8', [5]],
    ['["a", "b"].exists(x, object.team == x)', '"team" = ANY($1::text[])', [["a", "b"]]],
    ['{"a": 1, "b": 2, "c": 3}[object.team] < 3', '"team" = ANY($1::text[])', [["a", "b"]]],
    ['object.tags.exists(tag, tag == "a")', '"tags" && $1::text[]', [["a"]]],
    ['now - object.created < duration("1h")', '"created" >= $1::timestamptz', ["2026-03-02T14:00:00.001Z"]],
    ["!(object.team in [])", '"team" IS NOT NULL', []],
    ["object.team in []", "FALSE", []],
    ['user.id == "ann" || object.sealed', "TRUE", []],
    ["!has(object.owner)", "TRUE", []],
    ["object.owner != user.id", "FALSE", []],
  ])("%s", (rule, text, values) => {
    expect(toSql(planOf(rule), { columns: COLUMNS, deterministic: true })).toEqual({ text, values });
  });

  test("for Prisma too", () => {
    const fields = { team: "teamName", sealed: "sealed" };
    expect(toPrisma(planOf("object.team == user.id && !object.sealed"), { fields })).toEqual({
      AND: [{ teamName: "ann" }, { sealed: false }],
    });
  });
});

describe("what cannot be exact is an error that names the rule", () => {
  const inSql = (plan) => toSql(plan, { columns: COLUMNS });
  const inPrisma = (plan) => toPrisma(plan, { fields: COLUMNS });

  test.each([
    ['object.created.getHours("Asia/Seoul") < 9', inSql, "getHours"],
    ["object.title.matches(object.team)", inSql, "pattern"],
    ['object.title.split(",", 2)[1] == "a"', inSql, "split"],
    ['object.address.startsWith("10.")', inSql, "IP address"],
    ['inCidr(object.title, "10.0.0.0/8")', inSql, "IP address"],
    ['object.title < "b"', inPrisma, "order text"],
    ["object.title == object.team", inPrisma, "constants"],
    ['object.address == "10.1.2.3"', inPrisma, "IP address"],
    ["object.sealed", (plan) => toSql(plan, { columns: { id: "id" } }), '"sealed" has no column'],
    ["!has(object.title)", (plan) => toPrisma(plan, { fields: {} }), '"title" has no field'],
  ])("%s", (rule, translate, why) => {
    const error = thrownBy(() => translate(planOf(rule)));
    expect(error).toMatchObject({ code: "filter_error", role: "only" });
    expect(error.message).toContain(rule);
    expect(error.message).toContain(why);
  });

  test("text that a database would change", () => {
    expect(planOf("object.title == context.note", {}, { note: "\ud83d" }).kind).toBe("none");
    expect(() => planOf("!object.title.contains(context.note)", {}, { note: "a\0" })).toThrow(/"only".*NUL/);
  });

  test("a request that makes a rule too large, or too much work", () => {
    const items = Array.from({ length: 30_000 }, (_, at) => `item ${at}`);
    expect(() => planOf("context.items.exists(x, object.title.contains(x))", {}, { items })).toThrow(/50,000 parts/);
    const heavy = "context.items.exists(x, context.items.exists(y, x + y == 'z')) || object.sealed";
    expect(() => planOf(heavy, {}, { items })).toThrow(/more work than a rule may/);
  });

  test("something that is not a plan", () => {
    for (const translate of [inSql, inPrisma])
      for (const plan of [undefined, {}, { kind: "some" }, Promise.resolve({ kind: "none" })])
        expect(() => translate(plan)).toThrow(/not a plan/);
  });
});

test("a plan lists 10,000 ids at most, and only those that make a difference", () => {
  const objects = Array.from({ length: 10_001 }, (_, at) => ({
    type: "doc",
    id: `o${at}`,
    attributes: { owner: at === 7 ? "ann" : "ben", sealed: false },
  }));
  expect(toSql(planOf("object.owner == user.id && !object.sealed", { objects }), { columns: COLUMNS }).values).toEqual([
    "o7",
    "o7",
  ]);
  expect(planOf("object.owner != user.id", { objects }).kind).toBe("some");
  expect(() => planOf("!object.sealed", { objects })).toThrow(/"only".*more than 10,000 ids/);
});

describe("in the example hospital", () => {
  const engine = compile(textOf(HOSPITAL));
  const asking = (id, name, type, context = { ip: "10.1.2.3" }) => ({
    subject: { type: "user", id },
    action: { name },
    resource: { type },
    context,
  });

  test.each([
    ["the end of a shift", "mina", "2026-03-02T15:00:00Z", "some", "2026-03-03T00:00:00Z"],
    ["Monday morning, after the clocks change", "mina", "2026-03-07T15:00:00Z", "none", "2026-03-09T11:00:00Z"],
    ["the end of a booking", "008", "2026-02-28T15:00:00Z", "none", "2026-03-01T00:00:00Z"],
    ["never, for someone without the role", "zoe", "2026-03-02T15:00:00Z", "none", undefined],
  ])("validUntil is %s", (_, user, at, kind, validUntil) => {
    const plan = engine.filter(asking(user, "read", "chart"), { at });
    expect([plan.kind, plan.validUntil]).toEqual([kind, validUntil]);
  });

  test("a request that fails before the object layer is none, and so is a malformed one", () => {
    for (const request of [
      asking("gus", "read", "handbook"),
      asking("mina", "burn", "handbook"),
      asking("mina", "read", "handbook", { ip: "here" }),
      asking("mina", "read", "handbook", { session: null }),
    ])
      expect(engine.filter(request)).toEqual({ kind: "none" });
    expect(engine.filter(asking("mina", "read", "handbook"))).toEqual({ kind: "all" });
    expect(engine.filter(asking("mina", "read", undefined))).toEqual({
      kind: "none",
      context: { error: { status: 400, message: "resource.type is missing." } },
    });
  });

  test("a plan can be put into words", () => {
    const { condition } = engine.filter(asking("dara", "approve", "invoice"), { at: MONDAY });
    expect(conditionInWords(condition)).toEqual([
      {
        role: "small-invoice",
        requirements: [
          ["the object's id is one of “inv-1”, “inv-2” or “inv-3”"],
          [
            "the object's amount is at most 1000",
            "the object's amount is not set and the object's id is one of “inv-1” or “inv-3”",
          ],
        ],
      },
    ]);
  });
});
