import { expect, test } from "vitest";
import { Engine } from "../../lib/engine/engine";
import { policyFromData } from "../../lib/policy/document/read";
import { imported } from "../support/imports";
import { allowedByKubernetes, binding, manifestOf, role, rule } from "../support/kubernetes";
import { ask, MONDAY } from "../support/policies";
import { seeded } from "../support/random";

const NAMESPACES = ["shop", "shop-2"];
const USERS = ["ann", "bo", "system:anonymous", ...NAMESPACES.map((each) => `system:serviceaccount:${each}:ann`)];
const GROUPS = ["a", "system:authenticated", "system:unauthenticated", "system:serviceaccounts"];
const ROLE_NAMES = ["a", "b", "c", "a@shop"];
const RESOURCES = [
  ["pods", "", "pods"],
  ["pods/log", "", "pods/log"],
  ["deployments.apps", "apps", "deployments"],
  ["deployments.apps/scale", "apps", "deployments/scale"],
];

function randomObjects({ pick, some, chance, maybe, times, below, shuffle }) {
  const few = (items) => times(1 + below(2), () => pick(items));
  function randomRule(isClusterWide) {
    const verbs = few(["get", "get", "delete", "*"]);
    if (isClusterWide && chance(0.2)) return { verbs, nonResourceURLs: few(["/logs", "/logs/*", "/log*", "*"]) };
    const resources = few(["pods", "pods/log", "pods/*", "deployments", "deployments.apps", "*", "*/scale"]);
    const names = maybe(0.5, () => some(["x", "y", "", "*"], 0.4));
    return rule(few(["", "apps", "*"]), resources, verbs, names);
  }
  const randomRules = (isClusterWide) => times(below(4), () => randomRule(isClusterWide));
  const randomSelector = () =>
    pick([
      {},
      { matchLabels: { tier: pick(["1", "2"]) } },
      { matchExpressions: [{ key: "tier", operator: pick(["In", "NotIn"]), values: ["1"] }] },
      { matchExpressions: [{ key: "tier", operator: pick(["Exists", "DoesNotExist"]) }] },
    ]);
  const clusterRoles = some(ROLE_NAMES, 0.8).map((name) =>
    role(name, undefined, randomRules(true), {
      labels: maybe(0.7, () => ({ tier: pick(["1", "2"]) })),
      aggregationRule: maybe(0.25, () => ({ clusterRoleSelectors: times(1 + below(2), randomSelector) })),
    }),
  );
  const roles = NAMESPACES.flatMap((namespace) =>
    some(ROLE_NAMES, 0.7).map((name) => role(name, namespace, randomRules(false))),
  );
  const bindings = times(2 + below(7), (index) => {
    const namespace = maybe(0.7, () => pick(NAMESPACES));
    const subjects = few([
      ...USERS.slice(0, 2),
      { kind: "Group", name: pick([...GROUPS, "system:serviceaccounts:shop"]) },
      { kind: "ServiceAccount", name: "ann", namespace: namespace && chance(0.5) ? undefined : pick(NAMESPACES) },
    ]);
    const kind = namespace && chance(0.5) ? "Role" : "ClusterRole";
    return binding(`binding-${index}`, namespace, `${kind}/${pick(ROLE_NAMES)}`, subjects);
  });
  return shuffle([...clusterRoles, ...roles, ...bindings]);
}

const OBJECTS = [
  ...RESOURCES.flatMap(([type, group, resource]) => ["x", "y", "z"].map((name) => ({ type, group, resource, name }))),
  ...["/logs", "/logs/a", "/login", "/version"].map((path) => ({ type: "nonResourceURLs", name: path, path })),
];
const REQUESTS = USERS.flatMap((user) =>
  [undefined, ...NAMESPACES].flatMap((namespace) =>
    ["get", "delete", "patch"].flatMap((verb) =>
      OBJECTS.map((object) => ({ user, groups: user === "bo" ? ["a"] : [], namespace, verb, ...object })),
    ),
  ),
);

test("random manifests allow exactly what the reference does", async () => {
  let allowed = 0;
  const seeds = 80;
  for (let seed = 1; seed <= seeds; seed++) {
    const objects = randomObjects(seeded(seed));
    const { policy, problems } = await imported("kubernetes", manifestOf(objects));
    expect(problems, `seed ${seed}`).toBeUndefined();
    const people = { format: 1, users: USERS.map((id) => ({ id })), staticRoles: { "group/a": { members: ["bo"] } } };
    const engine = new Engine(policyFromData(people, policy), () => MONDAY);
    const differing = REQUESTS.filter((request) => {
      const { user, verb, type, name, namespace } = request;
      const decision = engine.allows(ask(user, verb, type, name, { context: { namespace } }));
      if (decision) allowed++;
      return decision !== allowedByKubernetes(objects, request);
    });
    expect(differing, `seed ${seed}`).toEqual([]);
  }
  expect(allowed / (seeds * REQUESTS.length)).toBeGreaterThan(0.04);
});
