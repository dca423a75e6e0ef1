import { expect, test } from "vitest";
import { permissionRegions } from "../../lib/analysis/simulation/permission-sets";
import { Engine } from "../../lib/engine/engine";
import { evaluate } from "../../lib/engine/evaluate";
import { changeOf, diffPolicies } from "../../lib/policy/changes";
import { parsePolicy, policyFromData } from "../../lib/policy/document/read";
import { documentOf, printPolicy } from "../../lib/policy/document/write";
import { copyPolicy } from "../../lib/policy/model";
import { settleChanges } from "../../lib/policy/settle";
import { engineOf } from "../support/policies";
import { forSeeds } from "../support/random";
import { randomDocument, randomRequest } from "../support/random-policy";
import { constraintsOf, heldBy, isBroken, lists, rootsOf, withJuniors } from "../support/reference";

const requests = (random, options = {}) => random.times(30, () => randomRequest(random, options));
const userOf = (document, request) => document.users.find(({ id }) => id === request.subject.id.normalize("NFC"));
const permissionOf = ({ resource, action }) => ({ type: resource.type, operation: action.name });

function shuffled(random, value) {
  if (Array.isArray(value)) return random.shuffle(value.map((item) => shuffled(random, item)));
  if (typeof value !== "object") return value;
  // Lists of attribute values keep their order: it is part of the value.
  return Object.fromEntries(
    random
      .shuffle(Object.entries(value))
      .map(([key, item]) => [key, key === "values" || key === "tags" ? item : shuffled(random, item)]),
  );
}

test("law 1: nothing is allowed by default", () => {
  forSeeds(50, (random) => {
    const document = randomDocument(random);
    for (const role of Object.values(document.staticRoles)) delete role.permissions;
    for (const engine of [engineOf({ format: 1 }), engineOf(document)]) {
      for (const { request, options } of requests(random)) expect(engine.allows(request, options)).toBe(false);
    }
  });
});

test("law 1: order within the document never matters, to a decision, a trace or an export", () => {
  forSeeds(100, (random) => {
    const document = randomDocument(random);
    const [engine, reordered] = [engineOf(document), engineOf(shuffled(random, document))];
    expect(printPolicy(reordered.policy, "yaml")).toBe(printPolicy(engine.policy, "yaml"));
    for (const { request, options } of requests(random))
      expect(reordered.explain(request, options)).toEqual(engine.explain(request, options));
  });
});

test("law 2: whatever is allowed is listed by a static role that the user holds", () => {
  let allowed = 0;
  forSeeds(200, (random) => {
    const document = randomDocument(random);
    const engine = engineOf(document);
    for (const { request, options } of requests(random).filter(({ request, options }) =>
      engine.allows(request, options),
    )) {
      allowed++;
      const held = heldBy(document, userOf(document, request), options.at);
      expect(held.some((name) => lists(document.staticRoles[name], permissionOf(request)))).toBe(true);
    }
  });
  expect(allowed).toBeGreaterThan(500);
});

test("law 3: with no guards or constraints, it is hierarchical RBAC", () => {
  forSeeds(200, (random) => {
    const document = randomDocument(random, { narrowing: false, constraints: false });
    const engine = engineOf(document);
    for (const { request, options } of requests(random, { valid: true })) {
      const user = userOf(document, request);
      const authorized = withJuniors(document.staticRoles, rootsOf(document, user, options.at));
      const expected =
        !user.disabled && authorized.some((name) => lists(document.staticRoles[name], permissionOf(request)));
      expect(engine.allows(request, options)).toBe(expected);
    }
  });
});

/** Deletes one thing from an exported document, in which guards are spelled out as they are when stored. */
function deleteSomething({ pick, below }, document) {
  const section = pick(["staticRoles", "dynamicRoles", "objectRoles"]);
  const [name, role] = pick(Object.entries(document[section]));
  const dropOne = (list) => list?.splice(below(list.length), 1);
  const without = (list) => list?.filter((other) => other !== name);
  const deleteRole = () => {
    delete document[section][name];
    for (const other of Object.values(document[section])) other.inherits = without(other.inherits);
    if (section !== "staticRoles") return;
    for (const other of [...Object.values(document.dynamicRoles), ...Object.values(document.objectRoles)])
      other.staticRoles = without(other.staticRoles);
    document.delegations = document.delegations?.filter((delegation) => delegation.role !== name);
  };
  const deleteGrant = () => dropOne(pick(Object.values(role.permissions ?? {})));
  pick([
    deleteRole,
    deleteGrant,
    () => dropOne(role.inherits),
    () => dropOne(role.members),
    () => dropOne(document.delegations),
  ])();
}

test("law 4: without constraints, deleting a role, grant, edge, member or delegation never allows more", () => {
  let lost = 0;
  forSeeds(400, (random) => {
    const before = engineOf(randomDocument(random, { constraints: false }));
    const document = structuredClone(documentOf(before.policy));
    deleteSomething(random, document);
    const after = engineOf(document);
    for (const { request, options } of requests(random)) {
      if (!before.allows(request, options)) expect(after.allows(request, options)).toBe(false);
      else if (!after.allows(request, options)) lost++;
    }
  });
  expect(lost).toBeGreaterThan(50);
});

test("law 5: no constraint is exceeded by the roles that a decision used", () => {
  let underStrain = 0;
  forSeeds(300, (random) => {
    const document = randomDocument(random);
    const engine = engineOf(document);
    for (const { request, options } of requests(random)) {
      const used = { active: [], dynamic: [] };
      evaluate(engine, request, options, {
        admitted: ({ active }) => (used.active = [...active.roles].map(({ name }) => name)),
        triedRole: (layer, { name }, holds) => layer === "dynamic" && holds && used.dynamic.push(name),
        triedLayer() {},
      });
      if (used.active.length === 0) continue;
      const everything = withJuniors(document.staticRoles, rootsOf(document, userOf(document, request), options.at));
      for (const constraint of [...constraintsOf(document, "assignment"), ...constraintsOf(document, "session")]) {
        expect(isBroken(constraint, used.active)).toBe(false);
        if (isBroken(constraint, everything)) underStrain++;
      }
      for (const constraint of constraintsOf(document, "under").filter((candidate) =>
        isBroken(candidate, everything),
      )) {
        expect(withJuniors(document.dynamicRoles, used.dynamic)).not.toContain(constraint.under);
      }
    }
  });
  expect(underStrain).toBeGreaterThan(200);
});

test("law 6: the decision, its trace and the permission sets agree", () => {
  forSeeds(200, (random) => {
    const engine = engineOf(randomDocument(random));
    for (const { request, options } of requests(random)) {
      const { trace, ...decision } = engine.explain(request, options);
      expect(decision).toEqual(engine.decide(request, options));
      expect(engine.allows(request, options)).toBe(decision.decision);
      expect(trace.steps.some(({ outcome }) => outcome === "failed")).toBe(!decision.decision);
      if (!trace.layers) continue;

      expect(trace.layers.static.roles.some(({ state, path }) => state === "active" && path)).toBe(
        trace.layers.static.passed,
      );
      for (const role of trace.layers.static.roles) {
        expect(role.grounds.some(({ holds }) => holds)).toBe(role.state !== "not_held");
        expect(role.suspendedBy.length > 0).toBe(role.state === "suspended");
      }
      for (const { guarded, passed, roles } of [trace.layers.dynamic, trace.layers.object]) {
        expect(!guarded || roles.some(({ holds }) => holds)).toBe(passed);
        for (const { holds, isEligible, barredBy, schedule, rule } of roles) {
          expect(isEligible && !barredBy && schedule?.holds !== false && (rule?.result ?? "true") === "true").toBe(
            holds,
          );
        }
      }
      for (const [region, permissions] of permissionRegions(engine, request, options).entries()) {
        for (const { operation } of permissions.filter(({ type }) => type === request.resource.type)) {
          expect(engine.allows({ ...request, action: { ...request.action, name: operation } }, options)).toBe(
            region === 7,
          );
        }
      }
    }
  });
});

test.each(["yaml", "json"])("law 7: export as %s, then import, gives the same policy", (syntax) => {
  forSeeds(150, (random) => {
    const policy = policyFromData(randomDocument(random));
    const again = parsePolicy(printPolicy(policy, syntax));
    expect(again).toEqual(policy);
    expect(printPolicy(again, syntax)).toBe(printPolicy(policy, syntax));
  });
});

test("law 7: an engine updated change by change equals one compiled afresh", () => {
  const applied = new Set();
  forSeeds(60, (random) => {
    const engine = engineOf(randomDocument(random));
    const probes = random.times(12, () => randomRequest(random));
    const other = randomDocument(random);
    // A new first attribute moves every other one's slot.
    other.attributes = { ...other.attributes, user: { added: "string", ...other.attributes.user } };
    const target = policyFromData(other);
    const expectSameAsFresh = () => {
      const fresh = new Engine(copyPolicy(engine.policy), engine.clock);
      for (const { request, options } of probes)
        expect(engine.decide(request, options)).toEqual(fresh.decide(request, options));
    };

    for (const { kind, before, after } of random.shuffle(diffPolicies(engine.policy, target))) {
      let changes;
      try {
        changes = settleChanges(engine.policy, [changeOf(kind, before ?? undefined, after ?? undefined)]);
      } catch (error) {
        // By itself, a change may make a cycle, or lend a role that is not yet delegable.
        expect(error.code).toBe("policy_error");
        continue;
      }
      engine.apply(changes);
      applied.add(kind);
      expectSameAsFresh();
    }
    engine.apply(diffPolicies(engine.policy, target));
    expect(engine.policy).toEqual(target);
    expectSameAsFresh();
  });
  expect([...applied].sort()).toEqual([
    "attribute",
    "constraint",
    "delegation",
    "membership",
    "object",
    "objectType",
    "role",
    "settings",
    "user",
  ]);
});
