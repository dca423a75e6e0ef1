import { expect, test } from "vitest";
import { evaluate } from "../../lib/engine/evaluate";
import { groupOf, groupToCel, subjectsFor } from "../../lib/rules/builder";
import { checkRule } from "../../lib/rules/check";
import { compileExpression } from "../../lib/rules/compile";
import { implies, isAlwaysTrue, isNeverTrue } from "../../lib/rules/logic";
import { compileResidual } from "../../lib/rules/residual";
import { engineOf } from "../support/policies";
import { forSeeds, seeded } from "../support/random";
import { randomDocument, randomRequest, randomRule } from "../support/random-policy";

const { vocabulary } = engineOf(randomDocument(seeded(1))).graph;
const ruleOf = (random, layer, depth) => checkRule(randomRule(random, layer, depth), layer, vocabulary).expression;

/** The facts of many real requests. */
const FACTS = [];
forSeeds(60, (random) => {
  const engine = engineOf(randomDocument(random));
  for (const { request, options } of random.times(8, () => randomRequest(random, { valid: true }))) {
    evaluate(engine, request, options, { admitted: ({ facts }) => FACTS.push(facts), triedLayer() {} });
  }
});
const truthsOf = (rule) => FACTS.map(compileExpression(rule));

test("what is proved about rules holds for real requests", () => {
  const proved = { never: 0, always: 0, implies: 0 };
  forSeeds(4000, (random) => {
    const layer = random.pick(["static", "static", "object"]);
    // Few random rules are always true, so some are given alternatives that nearly cover everything.
    const nearlyAll = ` || !has(user.level) || user.level > ${random.below(3)} || user.level < ${random.below(3)}`;
    const rule = checkRule(
      `(${randomRule(random, layer)})${random.chance(0.1) ? nearlyAll : ""}`,
      layer,
      vocabulary,
    ).expression;
    const other = ruleOf(random, layer, 1);
    if (isNeverTrue(rule, vocabulary) && ++proved.never) expect(truthsOf(rule)).not.toContain(true);
    if (isAlwaysTrue(rule, vocabulary) && ++proved.always) expect(new Set(truthsOf(rule))).toEqual(new Set([true]));
    if (implies(rule, other, vocabulary) && ++proved.implies) {
      const others = truthsOf(other);
      expect(truthsOf(rule).filter((truth, index) => truth === true && others[index] !== true)).toEqual([]);
    }
  });
  for (const [kind, times] of Object.entries(proved)) expect(times, kind).toBeGreaterThan(0);
});

test("what is left of a rule, given the user, decides as the whole rule does", () => {
  const isFixed = (part) => (part.kind === "builtin" ? part.name === "user.id" : part.scope === "user");
  forSeeds(1500, (random) => {
    const rule = ruleOf(random, "object", 3);
    const [whole, residualFor] = [compileExpression(rule), compileResidual(rule, isFixed)];
    for (const facts of random.times(8, () => random.pick(FACTS))) {
      const { rest, canBeTrue, canBeFalse } = residualFor({
        ...random.pick(FACTS),
        user: facts.user,
        userId: facts.userId,
      });
      const truth = whole(facts);
      expect(rest ? compileExpression(rest)(facts) : canBeTrue || (canBeFalse ? false : undefined)).toBe(truth);
      if (truth !== undefined) expect(truth ? canBeTrue : canBeFalse).toBe(true);
    }
  });
});

test("a rule means the same after a trip through the builder", () => {
  const subjects = subjectsFor("object", vocabulary);
  let shown = 0;
  forSeeds(1000, (random) => {
    const rule = ruleOf(random, "object");
    const group = groupOf(rule, subjects);
    if (group && ++shown)
      expect(truthsOf(checkRule(groupToCel(group, subjects), "object", vocabulary).expression)).toEqual(truthsOf(rule));
  });
  expect(shown).toBeGreaterThan(400);
});
