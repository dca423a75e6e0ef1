import { expect, test } from "vitest";
import { requestOfTest } from "../../lib/analysis/simulation/policy-tests";
import { policyFromAbac } from "../../lib/formats/abac";
import { parsePolicy, policyFromData } from "../../lib/policy/document/read";
import { printPolicy } from "../../lib/policy/document/write";
import { checkRule } from "../../lib/rules/check";
import { compileExpression } from "../../lib/rules/compile";
import { explainRule } from "../../lib/rules/explain";
import { compile } from "../../lib/sdk/engine";
import { imported } from "../support/imports";
import { engineOf, SMALL_HOSPITAL, textOf } from "../support/policies";
import { forSeeds, seeded } from "../support/random";
import { factsWith, VOCABULARY } from "../support/rules";

const FRAGMENTS = [
  ..."{}[]():,\"'!&*#|>-?.\\\n\t 0",
  "null",
  "__proto__",
  "\0",
  "\ud800",
  "é",
  "1e999",
  "<<",
  "---\n",
  "[]",
  "{}",
];

function mutate({ below, pick, times }, text) {
  return times(1 + below(3), () => null).reduce((mutated) => {
    const at = below(mutated.length);
    const inserted = pick([() => "", () => pick(FRAGMENTS), () => mutated.substr(below(mutated.length), below(20))])();
    return mutated.slice(0, at) + inserted + mutated.slice(at + below(4));
  }, text);
}

/** Gives the result, or undefined after a clear refusal. Any other error fails the test. */
function readOrRefuse(read) {
  try {
    return read();
  } catch (error) {
    if (error.code !== "policy_error") throw error;
    expect(error.problems.length).toBeGreaterThan(0);
    return undefined;
  }
}

test.each(["yaml", "json"])("a damaged %s document compiles, or is refused with places", (syntax) => {
  const original =
    syntax === "yaml" ? textOf(SMALL_HOSPITAL) : printPolicy(parsePolicy(textOf(SMALL_HOSPITAL)), "json");
  forSeeds(700, (random) => {
    const text = mutate(random, original);
    try {
      engineOf(text);
    } catch (error) {
      expect(error.code, error.stack).toBe("policy_error");
      for (const { line, column } of error.problems) expect(Math.min(line, column)).toBeGreaterThan(0);
    }
  });
});

test("a damaged rule runs and explains itself, or is refused", () => {
  const original =
    'context.items.exists(x, x == context.text + "a") && {"a": [1]}["a"][0] / context.count > 2.5 ? !inCidr(context.ip, "::/0") : now.getHours("UTC") in []';
  forSeeds(4000, (random) => {
    const { expression, problems } = checkRule(mutate(random, original), "object", VOCABULARY);
    if (problems) return expect(problems[0].message).toMatch(/\w/);
    const facts = factsWith({ items: ["a"], text: "", count: 1, ip: "::1" });
    expect(explainRule(expression, facts).result).toBe(String(compileExpression(expression)(facts) ?? "unknown"));
  });
});

test("a damaged request is decided or refused, and never allowed for a stranger", () => {
  const engine = compile(textOf(SMALL_HOSPITAL));
  const policy = parsePolicy(textOf(SMALL_HOSPITAL));
  const originals = [...policy.test.values()].map((each) => requestOfTest(policy, each));
  const ODD = [null, true, -0, 1e308, "", "\0", "\ud800", "__proto__", [], [[]], {}, { session: {} }, undefined];
  const seen = new Set();
  forSeeds(3000, (random) => {
    const { request: original, circumstances } = random.pick(originals);
    const swapSome = (key, value) => (key && random.chance(0.05) ? random.pick(ODD) : value);
    const text = JSON.stringify(JSON.parse(JSON.stringify(original), swapSome));
    let request;
    try {
      request = JSON.parse(random.chance(0.5) ? mutate(random, text) : text);
    } catch {
      return;
    }
    const { decision, context } = engine.decide(request, circumstances);
    expect([engine.allows(request, circumstances), engine.explain(request, circumstances).decision]).toEqual([
      decision,
      decision,
    ]);
    if (decision) expect(policy.user.has(request.subject.id)).toBe(true);
    else expect(context.reason ?? context.error.message).toMatch(/\w/);
    seen.add(decision ? "allowed" : (context.reason ?? "malformed"));
  });
  expect([...seen]).toEqual(expect.arrayContaining(["allowed", "malformed", "unknown_user", "bad_attribute"]));
});

test("a damaged ABAC file converts, or is refused", () => {
  const original = textOf("tests/fixtures/library.abac");
  let converted = 0;
  forSeeds(500, (random) => (converted += readOrRefuse(() => policyFromAbac(mutate(random, original))) ? 1 : 0));
  expect(converted).toBeGreaterThan(20);
});

test.each([
  ["kubernetes", "other-kubernetes.yaml"],
  ["keycloak", "keycloak-handwritten.json"],
])("a damaged %s file converts, or is refused", async (kind, name) => {
  const original = textOf(`tests/fixtures/files/${name}`);
  let converted = 0;
  for (let seed = 1; seed <= 400; seed++) {
    const { policy, problems } = await imported(kind, mutate(seeded(seed), original));
    if (policy) converted++;
    else expect(problems.length).toBeGreaterThan(0);
  }
  expect(converted).toBeGreaterThan(20);
});

test.each(["yaml", "json"])("any text survives an export as %s, as a name or as a value", (syntax) => {
  const PIECES = [
    ..."{}[]:,\"'!&*#|>-?%@`~\\\n\r\t =",
    "007",
    "0x1F",
    "1e3",
    "true",
    "No",
    "null",
    "<<",
    "__proto__",
    "2026-03-02",
    "12:30",
    "\u0085",
    "\u2028",
    "\ufeff",
    "\x7f",
    "😀",
    "간호사",
  ];
  forSeeds(1500, ({ times, below, pick }) => {
    const text = times(1 + below(3), () => pick(PIECES)).join("");
    const policy = policyFromData({
      format: 1,
      attributes: { user: { note: "string", notes: "list" } },
      objectTypes: { [text]: { operations: [`${text}x`] } },
      users: [{ id: text, name: text, attributes: { note: text, notes: [text] } }],
      staticRoles: { [text]: { members: [text], permissions: { [text]: ["*"] } } },
    });
    expect(parsePolicy(printPolicy(policy, syntax)), JSON.stringify(text)).toEqual(policy);
  });
});
