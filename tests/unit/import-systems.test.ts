import { describe, expect, test } from "vitest";
import { policyFromData } from "../../lib/policy/document/read";
import { allowedIn, casbinModel, imported } from "../support/imports";
import { SMALL_HOSPITAL, textOf } from "../support/policies";

const MATCHER = "g(r.sub, p.sub) && r.obj == p.obj && r.act == p.act";
const rbac = (changes = {}) => casbinModel({ roles: ["g = _, _"], matcher: MATCHER, ...changes });

describe("Casbin", () => {
  const LINES = "# staff\r\np, nurse, chart, read\r\np, ann, lab, *\r\ng, ann, nurse\r\ng2, chart, all\r\n";

  test("a role is no user unless asked for, and what is dropped is named", async () => {
    const { kind, policy, leftOut } = await imported(undefined, [rbac(), LINES]);
    expect([kind, allowedIn(policy)]).toEqual(["casbin", ["ann read chart"]]);
    expect(leftOut.join()).toMatch(/g2, chart, all.*p, ann, lab, \*/);
    const all = await imported("casbin", [rbac(), LINES], { rolesAsUsers: true });
    expect(allowedIn(all.policy)).toEqual(["ann read chart", "nurse read chart"]);
  });

  test.each([
    [{ effect: "priority(p.eft) || deny" }, /priority effect/],
    [{ matcher: `${MATCHER} && r.sub != "bo"` }, /custom matcher "r.sub !=/],
    [{ matcher: "g(r.sub, p.sub) && r.obj == p.obj" }, /does not compare r.act/],
    [{ fields: "sub, act" }, /The request "sub, act"/],
  ])("the model %j is refused by name", async (changes, message) => {
    expect((await imported("casbin", [rbac(changes), LINES])).problems).toEqual([expect.stringMatching(message)]);
  });

  test("all faulty lines are reported", async () => {
    const { problems } = await imported("casbin", [
      rbac(),
      "p, a, b\np, a, b, c, deny\nq, a\np, é, b, c\ng, e\u0301, x",
    ]);
    expect(problems.map((problem) => problem.slice(0, 6))).toEqual(["line 1", "line 2", "line 3", "line 5"]);
  });
});

describe("Keycloak", () => {
  const REALM = {
    realm: "fictional",
    roles: {
      realm: [
        { name: "lead", composites: { realm: ["staff"], client: { app: ["edit"] } } },
        { name: "staff" },
        { name: "app/edit" },
        { name: "yin", composites: { realm: ["yang"] } },
        { name: "yang", composites: { realm: ["yin"] } },
      ],
    },
    groups: [{ name: "ward", realmRoles: ["staff"], subGroups: [{ name: "night", clientRoles: { app: ["view"] } }] }],
    users: [
      { username: "ann", enabled: true, realmRoles: ["lead"], attributes: { locale: ["de"] } },
      { username: "bo", enabled: true, groups: ["/ward/night"] },
      { username: "cy", enabled: true, groups: ["/ward", "/gone"], realmRoles: ["app/edit", "yang"] },
      { username: "di", enabled: false, realmRoles: ["lead"] },
    ],
  };

  test("users hold their roles through composites, groups and parent groups, and no others", async () => {
    const { kind, policy, leftOut } = await imported(undefined, JSON.stringify(REALM));
    expect(kind).toBe("keycloak");
    expect(allowedIn(policy)).toEqual([
      ...["ann edit app", "ann lead realm", "ann staff realm", "bo staff realm", "bo view app"],
      ...["cy app/edit realm", "cy staff realm", "cy yang realm", "cy yin realm"],
    ]);
    expect(leftOut.join()).toMatch(/"locale".*"\/gone"/);
  });

  test("users may come in a file of their own", async () => {
    const { users, ...rest } = REALM;
    const apart = await imported(
      "keycloak",
      [{ realm: "fictional", users }, rest].map((part) => JSON.stringify(part)),
    );
    expect(allowedIn(apart.policy)).toEqual(allowedIn((await imported("keycloak", JSON.stringify(REALM))).policy));
  });

  test.each([
    [{ ...REALM, roles: { client: { realm: [{ name: "lead" }] } } }, /client named "realm"/],
    [{ ...REALM, users: [{ username: "Ann" }, { username: "ann" }] }, /"ann" is given twice.*lower case/],
    [{ ...REALM, users: [{ username: "ann", realmRoles: "lead" }] }, /Expected a list/],
    [{ name: "clerk" }, /not a Keycloak realm/],
  ])("faulty export %# is refused with its place", async (realm, message) => {
    const { problems } = await imported("keycloak", JSON.stringify(realm, null, 1));
    expect(problems).toEqual([expect.stringMatching(new RegExp(`^line \\d+: .*${message.source}`))]);
  });

  test("usernames are put in lower case, and a user named by a placeholder is left out", async () => {
    const { policy, notes } = await imported("keycloak", textOf("tests/fixtures/files/keycloak-handwritten.json"));
    expect([[...policy.user.keys()], allowedIn(policy)]).toEqual([["ada.quill"], ["ada.quill clerk realm"]]);
    expect(notes.join()).toMatch(/lower case.*"Ada.Quill".*placeholder.*"\$\{SHOP_ADMIN:root\}"/);
  });

  test("a placeholder enables nobody, and stays in a role's name", async () => {
    const users = [
      { username: "ann", enabled: "${ON:true}", realmRoles: ["staff"] },
      { username: "bo", enabled: true, realmRoles: ["${ROLE:lead}"] },
    ];
    const { policy, notes } = await imported("keycloak", JSON.stringify({ ...REALM, users }));
    expect(allowedIn(policy)).toEqual(["bo ${ROLE:lead} realm"]);
    expect(notes.join()).toMatch(/taken as false: "\$\{ON:true\}".*placeholders in their names: "\$\{ROLE:lead\}"/);
  });

  describe("with several realms", () => {
    const TWO = textOf("tests/fixtures/files/keycloak-two-realms.json");
    const usersOf = (realm, username) => JSON.stringify({ realm, users: [{ username, realmRoles: "faulty" }] });

    test("the realm is asked for, whatever faults the others have", async () => {
      const { problems } = await imported(undefined, [usersOf("master", "bo"), TWO]);
      expect(problems).toEqual([expect.stringMatching(/one realm at a time.*--realm master or --realm shop/)]);
    });

    test("only the chosen realm and its files of users are read", async () => {
      const more = JSON.stringify({ realm: "shop", users: [{ username: "cy", enabled: true, realmRoles: ["clerk"] }] });
      const { policy, leftOut } = await imported("keycloak", [usersOf("master", "ada"), TWO, more], { realm: "shop" });
      expect([policy.user.size, allowedIn(policy)]).toEqual([2, ["ada clerk realm", "cy clerk realm"]]);
      expect(leftOut).toEqual(['Other realms, with their users: "master".']);
    });

    test.each([
      [[TWO], "Shop", /no realm "Shop".*"master" and "shop"/],
      [['{ "users": [] }'], "shop", /no realm "shop".*names none/],
      [[TWO, '{ "users": [] }'], "shop", /^line 1: There are several realms, and this names no "realm"/],
    ])("unclear choice %# is refused", async (files, realm, message) => {
      expect((await imported("keycloak", files, { realm })).problems).toEqual([expect.stringMatching(message)]);
    });
  });
});

describe("Google Cloud", () => {
  const ROLES = [
    { name: "roles/reader", includedPermissions: ["storage.objects.get", "iam.example.com/pools.list", "a.b.*"] },
    { name: "roles/old", stage: "DISABLED", includedPermissions: ["storage.objects.delete"] },
  ];
  test.each([
    ["lines", ROLES.map((role) => JSON.stringify(role)).join("\r\n")],
    ["indented objects", ROLES.map((role) => JSON.stringify(role, null, 2)).join("\n")],
    ["a list", JSON.stringify(ROLES, null, 2)],
    ["an API response", JSON.stringify({ roles: ROLES }, null, 2)],
    [
      "YAML",
      ROLES.map(
        (role) =>
          `---\n${Object.entries(role)
            .map(([key, value]) => `${key}: ${JSON.stringify(value)}\n`)
            .join("")}`,
      ).join(""),
    ],
  ])("roles are read from %s", async (_, text) => {
    const { document, leftOut } = await imported(undefined, text);
    expect(document.staticRoles).toEqual({
      "roles/reader": { permissions: { "storage.objects": ["get"], "iam.example.com/pools": ["list"] } },
    });
    expect(leftOut.join()).toMatch(/roles\/old.*a\.b\.\*/);
  });

  test("each faulty line is reported", async () => {
    const { problems } = await imported(
      "gcp",
      '{"name":"a"}\n{"name":"a"}\n{"name":}\n{"name":"b","includedPermissions":["get"]}',
    );
    expect(problems.map((problem) => problem.slice(0, 6))).toEqual(["line 2", "line 3", "line 4"]);
  });
});

test("a document saved on Windows is the same policy", async () => {
  const text = `${textOf(SMALL_HOSPITAL)
    .replace(/[^\0-\x7f]/g, "e")
    .replace(/name: (\w+)/, "name: Zoé $1")}`;
  const { kind, document } = await imported(undefined, text);
  expect(kind).toBe("document");
  const windows = text.replaceAll("\n", "\r\n");
  for (const bytes of [`\ufeff${windows}`, Buffer.from(`\ufeff${windows}`, "utf16le"), Buffer.from(windows, "latin1")])
    expect((await imported(undefined, bytes)).document).toEqual(document);
});

test("merging another system's file keeps the settings", async () => {
  const base = policyFromData({ format: 1, settings: { timezone: "Asia/Seoul" } });
  const { kind, document } = await imported(undefined, textOf("tests/fixtures/library.abac"), {}, { base });
  expect([kind, document.settings.timezone]).toEqual(["abac", "Asia/Seoul"]);
});
