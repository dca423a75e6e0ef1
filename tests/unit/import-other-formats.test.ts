import { expect, test } from "vitest";
import { withSource } from "../../lib/cli/files";
import { IMPORT_KINDS } from "../../lib/formats/kinds";
import { readPolicy } from "../../lib/policy/document/read";
import { casbinModel, imported } from "../support/imports";
import { textOf } from "../support/policies";

const pathOf = (name) => `tests/fixtures/files/${name}`;
const json = (data) => JSON.stringify(data, null, 2);
const KINDS = [undefined, ...Object.keys(IMPORT_KINDS)];

const POLICY = { Version: "2012-10-17", Statement: [{ Effect: "Allow", Action: "s3:GetObject", Resource: "*" }] };
const DEFINITION = { roleName: "Till Reader", permissions: [{ actions: ["*/read"] }], assignableScopes: ["/"] };
const LDIF = textOf(pathOf("other-people.ldif"));

test.each([
  ["AWS IAM", "a policy", JSON.stringify(POLICY)],
  ["AWS IAM", "a policy's version", json({ PolicyVersion: { Document: POLICY } })],
  ["AWS IAM", "an account's details", json({ UserDetailList: [], Policies: [] })],
  ["AWS IAM", "a list of users", json({ Users: [{ UserName: "ann", Arn: "arn:aws:iam::1:user/ann" }] })],
  ["AWS IAM", "a CloudFormation template", "Resources:\n  Till:\n    Type: AWS::IAM::Role\n    Name: !Ref Name"],
  ["Azure", "the CLI's definitions", textOf(pathOf("other-azure-roles.json"))],
  ["Azure", "the CLI's YAML", "- assignableScopes:\n  - /\n  name: a"],
  ["Azure", "the CLI's assignments", json([{ name: "a", principalId: "b", roleDefinitionName: "Reader" }])],
  ["Azure", "PowerShell's JSON", Buffer.from(`\ufeff${json({ Name: "a", Actions: ["*/read"] })}`, "utf16le")],
  ["Azure", "PowerShell's list", "\r\nSignInName         : ann@example.org\r\nRoleDefinitionName : Reader\r\n"],
  ["Azure", "a REST answer", json({ value: [{ name: "a", properties: DEFINITION }] })],
  ["Azure", "an ARM template", json({ resources: [{ type: "Microsoft.Authorization/roleAssignments" }] })],
  ["LDIF", "entries", LDIF],
  ["LDIF", "a search's output", `# extended LDIF\n# a folded\n comment\nversion: 1\n\n${LDIF}`],
  ["LDIF", "changes", "\r\ndn:: Y249w6k=\r\nchangetype: add\r\n"],
])("%s is named in one line, given %s under any kind", async (format, _, contents) => {
  for (const kind of KINDS)
    expect((await imported(kind, contents)).problems, kind).toEqual([
      expect.stringMatching(`${format}.*not supported`),
    ]);
});

test.each([
  ["kubernetes", textOf(pathOf("other-kubernetes.yaml"))],
  ["keycloak", textOf(pathOf("keycloak-two-realms.json"))],
  ["gcp", "includedPermissions:\n- a.b.get\nname: roles/a"],
  ["document", json({ users: [], format: 1 })],
  ["casbin", casbinModel({ matcher: "r.sub == p.sub" })],
  ["abac", textOf("tests/fixtures/library.abac")],
])("a %s file under any other kind gets one line that names its own", async (right, text) => {
  for (const kind of KINDS.filter((other) => other && other !== right))
    expect((await imported(kind, text)).problems, kind).toEqual([expect.stringContaining(`--from ${right}.`)]);
});

const WORDS = { apiVersion: "v1", kind: "Role", realm: "a", Effect: "Allow", roleDefinitionId: "b", dn: "uid=a" };
const DECLARED = Object.fromEntries(Object.keys(WORDS).map((name) => [name, "string"]));
const cell = (text) => `"${text.replaceAll('"', '""')}"`;

test.each([
  ["document", json({ attributes: { user: DECLARED }, users: [{ id: "ann", attributes: WORDS }], format: 1 })],
  ["keycloak", json({ attributes: { ...WORDS, format: 1 }, realm: "a", users: [{ username: "ann" }] })],
  ["users", `id,note\nann,${cell(`${json(POLICY)}\n${LDIF}apiVersion: v1\nkind: Role`)}\n`],
  ["users", "Statement: staff in March\nid,name\nann,Ann\n"],
  ["users", "id,dn,roleDefinitionId\nann,uid=ann,1\n"],
])("a %s file that mentions other formats is read", async (kind, text) => {
  for (const given of [kind, undefined]) {
    const { kind: read, document } = await imported(given, text);
    expect([read, document.users.map(({ id }) => id)]).toEqual([kind, ["ann"]]);
  }
});

test("a manifest that holds a realm and an AWS policy is a manifest", async () => {
  const held = json({ realm: "a", policy: POLICY }).replace(/^/gm, "    ");
  const text = `apiVersion: v1\nkind: ConfigMap\ndata:\n  a: |\n${held}\n---\n${textOf(pathOf("other-kubernetes.yaml"))}`;
  expect((await imported(undefined, text)).kind).toBe("kubernetes");
});

test.each([
  [{ name: "a-package", version: "1.0.0" }, /^line 1: This is not a Google Cloud role/],
  [[{ name: "clerk", description: "Sells" }], /no roles of Google Cloud/],
])("%j makes no empty Google Cloud role", async (data, message) => {
  expect((await imported("gcp", json(data))).problems).toEqual([expect.stringMatching(message)]);
});

test.each([
  ["other-kubernetes.yaml", /^.*Kubernetes manifest, not a policy document.*convert --from kubernetes.*$/],
  ["other-azure-roles.json", /^.*other-azure-roles.json: .*Azure.*not supported\.$/],
  ["other-people.ldif", /^.*LDIF.*not supported.*$/],
])("a command that takes a policy document names %s in one line", async (name, message) => {
  await expect(withSource(pathOf(name), {}, readPolicy)).rejects.toThrow(message);
});
