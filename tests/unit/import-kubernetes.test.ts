import { describe, expect, test } from "vitest";
import { Engine } from "../../lib/engine/engine";
import { allowedIn, imported } from "../support/imports";
import { binding, manifestOf, role, rule } from "../support/kubernetes";
import { ask, MONDAY, textOf } from "../support/policies";

const GET_PODS = rule([""], ["pods"], ["get"]);
const READER = role("reader", "shop", [GET_PODS]);
const ANN_READS = binding("readers", "shop", "Role/reader", ["ann"]);
const IN_SHOP = { namespace: "shop" };

const HEAD = "apiVersion: rbac.authorization.k8s.io/v1beta1";
const YAML = `${HEAD}
kind: Role
metadata: { name: reader, namespace: shop }
rules:
  - apiGroups: [""]
    resources: [pods]
    verbs: [get]
--- # who reads
${HEAD}
kind: RoleBinding
metadata:
  name: readers
  namespace: shop
roleRef: { kind: Role, name: reader }
subjects:
  - { kind: User, name: ann }
`;

const converted = (objects, options = {}) => imported("kubernetes", manifestOf(objects), options);
const permissionsOf = async (rules, others = []) =>
  (await converted([role("a", undefined, rules), ...others])).document.staticRoles["clusterrole/a"].permissions;

describe("the forms of a manifest", () => {
  const bare = (object) => ({ ...object, apiVersion: undefined, kind: undefined });
  const typedList = (object) => ({ apiVersion: object.apiVersion, kind: `${object.kind}List`, items: [bare(object)] });

  test.each([
    ["YAML documents", YAML],
    ["empty documents and comments", `# roles\n---\n---\n# none\n---\n${YAML}---\nnull\n---\n`],
    ["text from Windows", Buffer.from(`\ufeff${YAML.replaceAll("\n", "\r\n")}`, "utf16le")],
    ["a List", JSON.stringify({ apiVersion: "v1", items: [READER, ANN_READS], kind: "List" }, null, 2)],
    ["the API's lists", manifestOf([READER, ANN_READS].map(typedList))],
    ["an array", JSON.stringify([READER, ANN_READS])],
    ["JSON objects in a row", [READER, ANN_READS].map((object) => JSON.stringify(object, null, 2)).join("\n")],
    ["several files", [ANN_READS, READER, READER].map((object) => JSON.stringify(object))],
  ])("%s are recognised and read", async (_, contents) => {
    const { kind, policy } = await imported(undefined, contents);
    expect(kind).toBe("kubernetes");
    expect(allowedIn(policy, IN_SHOP)).toEqual(["ann get pods"]);
    expect([allowedIn(policy, { namespace: "lab" }), allowedIn(policy)]).toEqual([[], []]);
  });

  test("a role with no binding and no namespace is in default, and has no members", async () => {
    const { document, notes } = await imported("kubernetes", textOf("tests/fixtures/files/other-kubernetes.yaml"));
    const name = "role/till-reader@default";
    expect(document.staticRoles).toEqual({ [name]: { permissions: { pods: ["get"] } } });
    expect(document.dynamicRoles[name]).toMatchObject({ staticRoles: [name], rule: 'context.namespace == "default"' });
    expect(notes).toEqual([expect.stringMatching(/no namespace.*"default".*till-reader/)]);
  });

  const withRules = (rules) => YAML.replace(/rules:[^]*?(?=---)/, `rules:\n${rules}\n`);
  const NAMED = '  - &named { apiGroups: [""], resources: [pods], verbs: &read [get], resourceNames: [till] }';

  test("anchors and merge keys keep the limits of what they repeat", async () => {
    const rules = `${NAMED}\n  - <<: *named\n    resources: [secrets]\n  - { <<: [*named], resources: [events], verbs: *read }`;
    const { document } = await imported("kubernetes", withRules(rules));
    expect(document.objectRoles).toEqual({
      "role/reader@shop: till": {
        staticRoles: ["role/reader@shop"],
        rule: 'context.namespace == "shop" && object.id == "till"',
        permissions: { events: ["get"], pods: ["get"], secrets: ["get"] },
      },
    });
  });

  test("other kinds are named, whatever they hold", async () => {
    const others = [
      'apiVersion: v1\nkind: ConfigMap\nmetadata: { name: alerts }\ndata:\n  a: 1\n  a: |\n    {"x": "{{ $value }}"}\n    {}',
      `apiVersion: a/v1\nkind: CustomResourceDefinition\nmetadata:\n  name: tills.example.org\nspec: ${"[".repeat(40)}${"]".repeat(40)}`,
      "apiVersion: iam.example.org/v1\nkind: Role\nmetadata: { name: cloud }",
      "resources: [role.yaml]",
    ];
    const { policy, leftOut } = await imported(undefined, [...others, YAML].join("\n---\n"));
    expect(allowedIn(policy, IN_SHOP)).toEqual(["ann get pods"]);
    expect(leftOut).toEqual([
      expect.stringMatching(/"ConfigMap\/alerts", "CustomResourceDefinition\/tills.example.org", "Role \(iam.*cloud"/),
      expect.stringMatching(/no kind.*"file-1"/),
    ]);
  });

  test.each([
    [`{{- if .Values.rbac }}\n${YAML}{{- end }}`, /^line 1: This is a template.*helm template/],
    [YAML.replace("name: readers", "name: {{ .Release.Name }}"), /^line 12: This is a template/],
    [YAML.replace("name: ann", 'name: "{{ .Values.user }}"'), /^line 16: This is a template/],
    [YAML.replace("verbs:", "resourceName: [till]\n    verbs:"), /^line 7: Unknown key.*"resourceNames"/],
    [YAML.replace("verbs: [get]", "verbs: get"), /^line 7: Expected a list/],
    [YAML.replace("verbs: [get]", "verbs: ['*']\n    verbs: [get]"), /^line 8: "verbs" is given twice/],
    [YAML.replace("  name: readers\n", ""), /^line 9: "metadata.name" is missing/],
    [YAML.replace("name: ann }", "name: ann"), /^line 1\d: This is not valid YAML/],
    [withRules(`${NAMED}\n  - { verbs: ["*"], <<: *named }`), /^line 6: "verbs" stands before a merge key/],
    [manifestOf([binding("b", "shop", "Role/a", ["é", "e\u0301"])]), /^line 1: .*two Unicode forms/],
    ["apiVersion: v1\nkind: Pod\nmetadata: { name: a }", /no Kubernetes roles or bindings here, only "Pod"/],
    [manifestOf([role("a", "${NAMESPACE}", [GET_PODS])]), /would reject "role\/a@\$\{NAMESPACE\}".*not a valid name/],
  ])("faulty manifest %# is refused in one line", async (text, message) => {
    expect((await imported(undefined, text)).problems).toEqual([expect.stringMatching(message)]);
  });

  test("two objects with no divider between them are refused", async () => {
    const { problems } = await imported("kubernetes", `apiVersion: v1\nkind: ServiceAccount\n${YAML}`);
    expect(problems).toContain('line 4: "kind" is given twice.');
  });

  test("of two objects of one name that differ, the one to keep is asked for", async () => {
    const objects = [READER, ANN_READS, binding("readers", "shop", "Role/reader", ["bo"])];
    expect((await converted(objects)).problems).toEqual([expect.stringMatching(/^line 5: .*twice.*--duplicates last/)]);
    const keeping = async (duplicates) => allowedIn((await converted(objects, { duplicates })).policy, IN_SHOP);
    expect([await keeping("first"), await keeping("last")]).toEqual([["ann get pods"], ["bo get pods"]]);
  });
});

describe("what a manifest grants", () => {
  test("names hold in their own namespace, and for their own subjects", async () => {
    const { policy } = await converted([
      role("till", "shop", [{ ...GET_PODS, resourceNames: ["till"] }]),
      role("all", undefined, [GET_PODS]),
      binding("a", "shop", "Role/till", ["ann"]),
      binding("b", "lab", "ClusterRole/all", ["ann"]),
      binding("c", undefined, "ClusterRole/all", ["bo"]),
    ]);
    const engine = new Engine(policy, () => MONDAY);
    const allows = (user, namespace, id) => engine.allows(ask(user, "get", "pods", id, { context: { namespace } }));
    expect([allows("ann", "shop", "till"), allows("ann", "shop", "safe")]).toEqual([true, false]);
    expect([allows("ann", "lab", "safe"), allows("ann", "yard", "till")]).toEqual([true, false]);
    expect([allows("bo", "shop", "safe"), allows("bo", undefined, "safe")]).toEqual([true, true]);
  });

  test("wildcards stand for what is standard or named", async () => {
    const definition = { kind: "CustomResourceDefinition", metadata: { name: "tills.example.org" } };
    const naming = role("b", undefined, [rule(["example.org"], ["safes/scale"], ["open"])]);
    const permissions = await permissionsOf([rule(["example.org"], ["*"], ["*"])], [definition, naming]);
    expect(Object.keys(permissions)).toEqual(["safes.example.org/scale", "tills.example.org"]);
    expect(permissions["tills.example.org"].join(" ")).toBe(
      "create delete deletecollection get list open patch update watch",
    );
    expect(await permissionsOf([rule(["*"], ["jobs", "widgets"], ["get"])])).toEqual({
      "jobs.batch": ["get"],
      widgets: ["get"],
    });
  });

  test("a subresource of everything is one of each resource that is named", async () => {
    const rules = [rule(["example.org"], ["tills"], ["get"]), rule(["example.org"], ["*/status"], ["patch"])];
    expect(await permissionsOf([GET_PODS, ...rules])).toEqual({
      pods: ["get"],
      "tills.example.org": ["get"],
      "tills.example.org/status": ["patch"],
    });
  });

  test("names that limit less or more than they seem to are noted", async () => {
    const { policy, notes } = await converted([
      role("reader", "shop", [rule([""], ["pods"], ["create"], ["*"])]),
      ANN_READS,
    ]);
    expect(allowedIn(policy, IN_SHOP)).toEqual([]);
    expect(notes).toEqual([expect.stringMatching(/no wildcard/), expect.stringMatching(/^"create"/)]);
  });

  test("what only looks like a wildcard or a group grants nothing, and is named", async () => {
    const rules = [rule([""], ["pods/*", "deployments.apps"], ["get"]), rule(["example.org"], ["*"], ["get"])];
    const { document, leftOut, notes } = await converted([role("a", undefined, rules)]);
    expect(document.staticRoles).toEqual({ "clusterrole/a": {} });
    expect(leftOut.join()).toMatch(/"\*\.example\.org".*"pods\/\*", "deployments\.apps"/);
    expect(notes).toEqual([expect.stringMatching(/^Wildcards/)]);
  });

  test("an aggregated role keeps its own rules only where a cluster filled them in", async () => {
    const aggregationRule = { clusterRoleSelectors: [{ matchLabels: { part: "true" } }] };
    const part = role("part", undefined, [rule([""], ["events"], ["get"])], { labels: { part: "true" } });
    const whole = role("whole", undefined, [GET_PODS], { aggregationRule });
    const bound = binding("b", undefined, "ClusterRole/whole", ["ann"]);
    const written = await converted([whole, part, bound]);
    expect(allowedIn(written.policy)).toEqual(["ann get events"]);
    expect(written.leftOut).toEqual([expect.stringMatching(/overwrites: "clusterrole\/whole"/)]);
    const printed = await converted([{ ...whole, metadata: { name: "whole", uid: "1" } }, part, bound]);
    expect(allowedIn(printed.policy)).toEqual(["ann get events", "ann get pods"]);
  });

  test("a role that is not in the files keeps its members, and grants nothing", async () => {
    const { document, leftOut } = await converted([binding("b", undefined, "ClusterRole/cluster-admin", ["ann"])]);
    expect(document.staticRoles).toEqual({ "clusterrole/cluster-admin": { members: ["ann"] } });
    expect(leftOut).toEqual([expect.stringMatching(/not in these files.*"clusterrole\/cluster-admin"/)]);
  });

  test("a group is a role to fill, unless Kubernetes tells its members by name", async () => {
    const groups = ["reader", "system:serviceaccounts:lab"].map((name) => ({ kind: "Group", name }));
    const accounts = ["lab", "lab-2"].map((namespace) => ({
      kind: "ServiceAccount",
      metadata: { name: "bot", namespace },
    }));
    const { policy, document, notes } = await converted([
      READER,
      binding("b", "shop", "Role/reader", groups),
      ...accounts,
    ]);
    expect(allowedIn(policy, IN_SHOP)).toEqual(["system:serviceaccount:lab:bot get pods"]);
    const inherits = ["role/reader@shop"];
    expect(document.staticRoles).toMatchObject({
      "group/reader": { inherits },
      "group/system:serviceaccounts:lab": { inherits, rule: 'user.id.startsWith("system:serviceaccount:lab:")' },
    });
    expect(notes.join()).toMatch(/none yet: "group\/reader".*by a rule.*lab"/);
  });

  const EVERYWHERE = role("reader", undefined, [GET_PODS]);
  test.each([
    ["no apiGroups", [role("reader", "shop", [GET_PODS, { resources: ["pods"], verbs: ["list"] }]), ANN_READS]],
    ["only a ClusterRole", [role("reader", "shop", [GET_PODS, { nonResourceURLs: ["*"], verbs: ["get"] }]), ANN_READS]],
    ["names no ClusterRole", [READER, EVERYWHERE, binding("b", undefined, "Role/reader", ["ann"])]],
    ["no User, Group", [READER, binding("b", "shop", "Role/reader", ["ann", { kind: "user", name: "bo" }])]],
    [
      "has no namespace",
      [EVERYWHERE, binding("b", undefined, "ClusterRole/reader", ["ann", { kind: "ServiceAccount", name: "bot" }])],
    ],
  ])("an object that Kubernetes rejects (%s) grants nothing", async (reason, objects) => {
    const { policy, leftOut } = await converted(objects);
    expect(allowedIn(policy, IN_SHOP)).toEqual([]);
    expect(leftOut[0]).toMatch(new RegExp(`^What Kubernetes rejects, since .*${reason}`));
  });

  test("the longest names fit", async () => {
    const long = "n".repeat(253);
    const { policy } = await converted([
      role(long, "shop", [GET_PODS]),
      role(long, "lab", [rule([""], ["secrets"], ["get"], [long])]),
      binding("b", "shop", `Role/${long}`, ["ann"]),
    ]);
    expect([allowedIn(policy, IN_SHOP), allowedIn(policy, { namespace: "lab" })]).toEqual([["ann get pods"], []]);
  });

  test("rules that multiply past the limit are refused", async () => {
    const many = (prefix) => Array.from({ length: 200 }, (_, index) => `${prefix}${index}`);
    for (const huge of [rule([""], many("r"), many("v"), many("n")), rule(many("g"), many("r"), many("v"))])
      expect((await converted([role("a", undefined, [huge])])).refusal).toBe("too_large");
  });
});
