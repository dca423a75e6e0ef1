import path from "node:path";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { ask } from "../support/policies";
import { load, managing, newDatabase, runCommand, scratchFolder, sql, startServer } from "../support/processes";
import { COMPANY, directoryOf, ENTERPRISE, patchOf, USER } from "../support/scim";

let server, api, scim;

beforeAll(async () => {
  server = await startServer();
  api = managing(server);
  const { token } = (await api("POST", "/keys", { name: "Directory", scopes: ["provision"] })).json;
  scim = directoryOf(server, token);
});
afterAll(() => server.stop());
beforeEach(async () => {
  await load(server, { format: 1 });
  await load(server, COMPANY);
  await api("PUT", "/directory", {
    idFrom: "userName",
    mapping: { department: `${ENTERPRISE}:department`, site: null },
  });
});

/** All that a user may do, as "operation type". */
async function rightsOf(user) {
  const rights = [];
  for (const [type, { operations }] of Object.entries(COMPANY.objectTypes))
    for (const operation of operations)
      if (type !== "diary" && (await server.decide(ask(user, operation, type))).decision)
        rights.push(`${operation} ${type}`);
  return rights;
}
const policyUser = async (id) => (await api("GET", `/users/${encodeURIComponent(id)}`)).json;
const rolePath = (name) => `/static-roles/${encodeURIComponent(name)}`;
const inherit = (name, ...inherits) => api("PUT", rolePath(name), { inherits });
const membersOf = async (group) => (await scim.read(group)).members.map(({ display }) => display).sort();
const latestEntry = async () => (await api("GET", "/history?limit=1")).json.items[0];
const activity = async () => (await api("GET", "/directory/activity")).json.items;
const setActive = (user, value) => scim.patch(user, { op: "replace", path: "active", value });
const inDepartment = (department) => ({ [ENTERPRISE]: { department } });

const wholeUser = (user, changes) => scim.put(user, { ...user, password: "never kept", ...changes });

/** Each act, as that provider sends it. */
const DIALECTS = {
  "Entra ID": {
    move: (user, value) => scim.patch(user, { op: "Replace", path: `${ENTERPRISE}:department`, value }),
    leave: (user) =>
      scim.patch(
        user,
        { op: "Replace", path: "userName", value: `0f3a${user.userName}` },
        { op: "Replace", path: "active", value: "False" },
      ),
    rehire: (user) => scim.patch(user, { op: "replace", value: { userName: user.userName, active: "True" } }),
    add: (group, { id }) => scim.patch(group, { op: "Add", path: "members", value: [{ $ref: null, value: id }] }),
    drop: (group, { id }) => scim.patch(group, { op: "Remove", path: "members", value: [{ $ref: null, value: id }] }),
    rename: (group, value) => scim.patch(group, { op: "Replace", path: "displayName", value }),
  },
  Okta: {
    move: async (user, department) => wholeUser(await scim.read(user), inDepartment(department)),
    leave: (user) => scim.patch(user, { op: "replace", value: { active: false } }),
    rehire: async (user) => wholeUser(await scim.read(user), { active: true }),
    add: (group, { id }) => scim.patch(group, { op: "add", path: "members", value: [{ value: id, display: "Ada" }] }),
    drop: (group, { id }) => scim.patch(group, { op: "remove", path: `members[value eq "${id}"]` }),
    rename: async (group, displayName) => scim.put(group, { ...(await scim.read(group)), displayName }),
  },
  Authentik: {
    move: (user, department) => wholeUser(user, inDepartment(department)),
    leave: (user) => wholeUser(user, { active: false, ...inDepartment("Finance") }),
    rehire: (user) => wholeUser(user, { active: true, ...inDepartment("Finance") }),
    add: (group, { id }) => scim.patch(group, { op: "add", path: "members", value: [{ value: id }] }),
    drop: (group, { id }) => scim.patch(group, { op: "remove", path: "members", value: [{ value: id }] }),
    rename: (group, displayName) =>
      scim.patch(group, { op: "replace", path: null, value: { id: group.id, displayName } }),
  },
};

test.each(Object.entries(DIALECTS))("%s sends a joiner, a mover, a leaver, a rehire and groups", async (_, dialect) => {
  async function after(sending, status = 200) {
    const reply = await sending;
    expect([status, 200], reply.text).toContain(reply.status);
    return rightsOf("ada@example.org");
  }
  expect(await scim.user("ada@example.org")).toBeUndefined();
  const ada = await scim.addUser("ada@example.org", {
    active: true,
    displayName: "Ada",
    ...inDepartment("Engineering"),
  });
  expect(await rightsOf("ada@example.org")).toEqual(["read code"]);
  expect(await after(dialect.move(ada, "Finance"))).toEqual(["read ledger"]);

  const group = await scim.addGroup("Release team", await scim.user("ivan"));
  expect(await after(dialect.add(group, ada), 204)).toEqual(["read ledger"]);
  await inherit("group/Release team", "deployer");
  expect(await after(dialect.rename(group, "Releases"), 204)).toEqual(["deploy code", "read ledger"]);
  expect((await api("GET", rolePath("group/Releases"))).json.inherits).toEqual(["deployer"]);

  const session = (await api("POST", "/sessions", { user: "ada@example.org", roles: ["accountant"] })).json.id;
  expect(await after(dialect.leave(ada))).toEqual([]);
  expect(await after(dialect.rehire(ada))).toEqual(["deploy code", "read ledger"]);
  const inSession = { ...ask("ada@example.org", "read", "ledger"), context: { session } };
  expect((await server.decide(inSession)).context.reason).toBe("no_session");

  expect(await after(dialect.drop(group, ada), 204)).toEqual(["read ledger"]);
  expect(await membersOf(group)).toEqual(["ivan"]);
  expect((await scim.remove(group)).status).toBe(204);
  expect(await rightsOf("ivan")).toEqual(["read code"]);
  expect(await after(scim.remove(ada), 204)).toEqual([]);
  expect((await scim.read(ada)).status).toBe("404");
});

describe("users", () => {
  test("come back as sent, fill their attributes, and leave no password anywhere", async () => {
    const olga = await scim.user("OLGA");
    const sent = {
      externalId: "E-1",
      displayName: "Ada L",
      title: "Lead",
      emails: [{ value: "home@example.org" }, { value: "ada@example.org", type: "work" }],
      [ENTERPRISE]: { employeeNumber: "0042", manager: { value: olga.id } },
      "urn:example:2.0:User": { hat: 7 },
    };
    const {
      status,
      json: ada,
      headers,
    } = await scim.call("POST", "/Users", { userName: "Ada", password: "hunter2", ...sent });
    expect([status, headers.get("content-type"), headers.get("location")]).toEqual([
      201,
      "application/scim+json",
      ada.meta.location,
    ]);
    expect(ada).toMatchObject({ ...sent, schemas: [USER, ENTERPRISE, "urn:example:2.0:User"], active: true });
    expect(await scim.read(ada)).toEqual(ada);
    const attributes = { title: "Lead", email: "ada@example.org", employeeNumber: 42, manager: "olga" };
    expect(await policyUser("Ada")).toEqual({ id: "Ada", name: "Ada L", attributes });

    await scim.call("POST", "/Users", '{"password": hunter2}');
    const tables = ["DirectoryUser", "DirectoryProblem", "LogEntry", "LogChange"];
    const { rows } = await sql(
      server.env.DATABASE_URL,
      tables.map((name) => `SELECT t::text FROM "${name}" t`).join(" UNION "),
    );
    expect(JSON.stringify(rows)).not.toContain("hunter2");
  });

  test("who were imported are adopted, and keep what the directory does not speak of", async () => {
    const olga = await scim.user("olga");
    const ivan = await scim.user("ivan");
    expect(ivan[ENTERPRISE]).toEqual({ department: "Engineering", manager: { value: olga.id } });
    expect(await scim.find("/Users", 'emails[type eq "work"].value eq "OLGA@example.org"')).toEqual([olga]);
    const { revision } = await latestEntry();
    expect((await scim.put(ivan, ivan)).headers.get("x-policy-revision")).toBe(String(revision));

    await scim.patch(olga, { op: "Add", path: "title", value: "Chief" });
    const { json } = await api("PUT", "/users/olga", { name: "Olga Ost", attributes: { department: "Engineering" } });
    expect(json.notices.join()).toContain("The directory manages the department, email and title");
    await scim.patch(olga, { op: "Add", path: "nickName", value: "O" });
    expect((await policyUser("olga")).attributes).toEqual({ department: "Engineering", title: "Chief" });
    await scim.patch(olga, { op: "Remove", path: `${ENTERPRISE}:department` });
    expect(await rightsOf("olga")).toEqual(["audit ledger"]);
  });

  test("make no revision and no entry when sent again, and an entry alone for what the policy does not hold", async () => {
    const ada = await scim.addUser("ada", { active: true, ...inDepartment("Finance") });
    const group = await scim.addGroup("Team", ada);
    const before = await latestEntry();
    await scim.put(ada, ada);
    await setActive(ada, "True");
    await scim.put(group, group);
    await DIALECTS.Okta.add(group, ada);
    await DIALECTS.Okta.drop(group, { id: "gone" });
    expect(await latestEntry()).toEqual(before);
    await scim.patch(ada, { op: "add", value: { userName: "ada2", nickName: "Secret" } });
    const entry = await latestEntry();
    expect([entry.revision ?? null, entry.note]).toEqual([null, 'Changed userName (to "ada2") and nickName of "ada".']);
  });

  test("never take a name in use, nor an earlier holder's access", async () => {
    const refusalFor = async (userName) => {
      const { status, json } = await scim.call("POST", "/Users", { userName });
      return `${status} ${json.scimType}: ${json.detail}`;
    };
    const olga = await scim.user("olga");
    expect(await refusalFor("OLGA")).toMatch(/^409 uniqueness: userName is taken/);
    expect((await scim.patch(olga, { op: "replace", path: "userName", value: "Ivan" })).status).toBe(409);
    await scim.patch(olga, { op: "replace", path: "userName", value: "former-olga" });
    expect(await refusalFor("olga")).toContain('Another user has the policy id "olga"');

    await scim.remove(olga);
    expect(await refusalFor("olga")).toMatch(/^409 .* the manager of user "ivan", and in the owner of diary "1"/);
    await api("PUT", "/users/ivan", {});
    await api("DELETE", "/objects/diary/1");
    expect((await scim.addUser("olga")).id).not.toBe(olga.id);
    expect(await rightsOf("olga")).toEqual([]);

    await api("PUT", "/users/Ivan", {});
    const found = async (name) => (await scim.find("/Users", `userName eq "${name}"`)).map(({ userName }) => userName);
    expect([await found("Ivan"), await found("ivan"), await found("IVAN")]).toEqual([
      ["Ivan"],
      ["ivan"],
      ["ivan", "Ivan"],
    ]);
    expect((await scim.put(await scim.user("Ivan"), { userName: "Ivan", title: "Twin" })).status).toBe(200);
  });

  test("are disabled even when the rest is refused, and a value that does not fit blocks nothing", async () => {
    const faulty = [
      (user) =>
        scim.patch(
          user,
          { op: "add", path: "title", value: "New" },
          { op: "x" },
          { op: "replace", path: "active", value: false },
        ),
      (user) => scim.put(user, { userName: "olga", title: "New", active: "False" }),
      (user) => scim.put(user, { title: "New", emails: 1, active: false }),
      ({ id }) =>
        scim.call("PUT", `/Users/${id}`, { userName: "x", title: "New", active: false }, { "If-Match": 'W/"old"' }),
      (user) => scim.put(user, { userName: "x", photos: [{ value: "x".repeat(2 ** 21) }], active: false }),
      (user) => scim.put(user, Buffer.from('{"userName":"Jürgen","active":false}', "latin1")),
      (user) => setActive(user, [{ value: "False" }]),
    ];
    const statuses = [];
    for (const [index, send] of faulty.entries()) {
      const { status, json } = await send(await scim.addUser(`u${index}`));
      statuses.push(status);
      expect(json.detail).toContain("disabled all the same");
      expect(await policyUser(`u${index}`)).toEqual({ id: `u${index}`, disabled: true });
    }
    expect(statuses).toEqual([400, 409, 400, 412, 413, 400, 400]);

    const ivan = await scim.user("ivan");
    const moved = await scim.put(ivan, { userName: "ivan", title: "Rep", ...inDepartment("Sales") });
    expect(moved.json[ENTERPRISE]).toEqual({ department: "Sales" });
    expect((await policyUser("ivan")).attributes).toEqual({ title: "Rep" });
    expect(await activity()).toEqual(
      expect.arrayContaining([
        expect.objectContaining({
          outcome: "misfit",
          request: 'Update user "ivan"',
          message: expect.stringContaining('not "Sales"'),
        }),
        expect.objectContaining({ outcome: "refused", status: 409, request: 'Update user "u1"' }),
      ]),
    );
    await api("PUT", "/attributes/user/department", { type: "string" });
    await api("PUT", "/directory", {});
    expect((await policyUser("ivan")).attributes.department).toBe("Sales");
  });

  test("whom an administrator disabled stay so, whichever of the two came first", async () => {
    const isDisabled = async (id) => (await policyUser(id)).disabled ?? false;
    const first = await scim.addUser("first");
    await api("PUT", "/users/first", { disabled: true });
    for (const active of [true, false, true]) await setActive(first, active);
    expect(await isDisabled("first")).toBe(true);
    await api("PUT", "/users/first", {});
    for (const active of [false, true]) await setActive(first, active);
    expect(await isDisabled("first")).toBe(false);

    const second = await scim.addUser("second", { active: false });
    await scim.put(second, { userName: "second" });
    expect(await isDisabled("second")).toBe(true);
    await api("PUT", "/users/second", { disabled: true });
    await setActive(second, true);
    expect(await isDisabled("second")).toBe(true);

    await setActive(first, false);
    expect((await api("PUT", "/users/first", {})).json.notices.join()).toContain("disables them again");
    expect((await api("GET", "/directory")).json.enabledLeavers).toEqual(["first"]);
    await scim.put(first, { userName: "first", title: "Gone" });
    expect(await isDisabled("first")).toBe(true);
  });

  test("are paged, filtered, projected and tagged", async () => {
    const added = [];
    for (const name of ["a", "b", "c"]) added.push(await scim.addUser(name, { title: "Rep", externalId: `E-${name}` }));
    const list = async (query) => (await scim.call("GET", `/Users?${query}`)).json;
    const namesIn = ({ Resources }) => Resources.map(({ userName }) => userName);
    expect(await list("count=0")).toMatchObject({ totalResults: 5, itemsPerPage: 0, startIndex: 1 });
    expect(namesIn(await list("startIndex=3&count=2"))).toEqual(["a", "b"]);
    const filtered = await list(
      `filter=${encodeURIComponent('title eq "rep"')}&startIndex=2&count=1&attributes=userName`,
    );
    expect(filtered).toMatchObject({ totalResults: 3, startIndex: 2 });
    expect(filtered.Resources).toEqual([{ schemas: [USER], id: added[1].id, userName: "b" }]);
    expect(
      namesIn((await scim.call("POST", "/.search", { filter: 'externalId eq "E-c" or userName eq "a"' })).json),
    ).toEqual(["a", "c"]);
    expect(await list("filter=userName%20is")).toMatchObject({ status: "400", scimType: "invalidFilter" });
    expect(await list("filter=id%20eq%20%22%5Cu0000%22")).toMatchObject({ totalResults: 0 });

    const [{ id, meta }] = added;
    const conditionally = (method, header, body) => scim.call(method, `/Users/${id}`, body, { [header]: meta.version });
    expect((await conditionally("GET", "If-None-Match")).status).toBe(304);
    expect((await conditionally("PUT", "If-Match", { userName: "a", active: false })).status).toBe(200);
    expect((await conditionally("DELETE", "If-Match")).status).toBe(412);
  });
});

describe("groups", () => {
  test("are facts, all or nothing, and never another role", async () => {
    const [olga, ivan] = [await scim.user("olga"), await scim.user("ivan")];
    const group = await scim.addGroup("Team");
    expect(group.members).toEqual([]);
    await inherit("group/Team", "deployer");
    const refused = await scim.patch(group, {
      op: "add",
      path: "members",
      value: [{ value: ivan.id }, { value: "nobody" }],
    });
    expect([refused.status, refused.json.detail, await membersOf(group)]).toEqual([
      400,
      expect.stringContaining("members"),
      [],
    ]);
    expect((await DIALECTS.Okta.add(group, olga)).status).toBe(204);
    expect(await rightsOf("olga")).toEqual(["read ledger"]);
    expect((await scim.read(olga)).groups).toMatchObject([{ value: group.id, display: "Team" }]);
    const asked = ({ id }) =>
      scim.find("/Groups", `id eq "${group.id}" and members[value eq "${id}"]`, "&excludedAttributes=members");
    expect([(await asked(olga)).map(({ members }) => members), await asked(ivan)]).toEqual([[undefined], []]);

    const { version } = (await scim.read(group)).meta;
    const edit = await api("PUT", `${rolePath("group/Team")}/members/ivan`);
    expect(edit.json.notices.join()).toContain("belong to the directory");
    expect((await scim.call("PUT", `/Groups/${group.id}`, group, { "If-Match": version })).status).toBe(412);
    await scim.put(group, group);
    expect(await membersOf(group)).toEqual([]);

    await api("PUT", rolePath("group/Admins"), { inherits: ["deployer"] });
    for (const displayName of ["Team", "Admins"])
      expect((await scim.call("POST", "/Groups", { displayName })).status).toBe(409);
    expect((await DIALECTS["Entra ID"].rename(group, "Admins")).status).toBe(409);
    expect(await scim.find("/Groups", 'displayName eq "Admins"')).toEqual([]);
    const { id } = (await api("PUT", `/directory/groups/${encodeURIComponent("group/Admins")}`)).json;
    expect(await scim.find("/Groups", 'displayName eq "admins"')).toMatchObject([{ id }]);
  });

  test("of many members are made, renamed and deleted", async () => {
    await load(server, { format: 1, users: Array.from({ length: 600 }, (_, index) => ({ id: `u${index}` })) });
    const { Resources } = (await scim.call("GET", "/Users?count=1000&attributes=id")).json;
    expect((await scim.call("GET", "/Users?count=0&filter=userName+sw+%22u%22")).json.totalResults).toBe(600);
    const group = await scim.addGroup("All", ...Resources);
    expect((await DIALECTS.Authentik.rename(group, "Everyone")).status).toBe(204);
    expect(await scim.read(group)).toMatchObject({ displayName: "Everyone", members: { length: 600 } });
    expect((await scim.remove(group)).status).toBe(204);
    expect((await api("GET", "/static-roles")).json.items).toEqual([]);
  });
});

test("ids, the mapping and a disabling follow renames, in a draft and through an undo", async () => {
  const olga = await scim.user("olga");
  const ada = await scim.addUser("ada", { [ENTERPRISE]: { manager: olga.id } });
  const group = await scim.addGroup("Team", ada);
  await setActive(ada, false);
  const draft = (await api("POST", "/drafts", { name: "Names" })).json.id;
  const renames = [
    ["/users/ada", "ida"],
    ["/users/olga", "ada"],
    [rolePath("group/Team"), "team"],
    ["/attributes/user/department", "unit"],
  ];
  for (const [route, to] of renames)
    expect((await api("PUT", `${route}?renameTo=${to}&draft=${draft}`)).status).toBe(200);
  const { revision } = (await api("POST", `/drafts/${draft}/publication`)).json;

  await scim.patch(ada, { op: "add", value: { active: true, ...inDepartment("Finance") } });
  expect(await policyUser("ida")).toEqual({ id: "ida", attributes: { manager: "ada", unit: "Finance" } });
  await scim.put(group, { ...group, members: [{ value: olga.id }] });
  expect((await api("GET", "/static-roles/team/members")).json.items).toMatchObject([{ user: "ada" }]);

  await api("PUT", "/users/ada?renameTo=olga");
  const renamedBack = (await latestEntry()).revision;
  expect(renamedBack).toBeGreaterThan(revision);
  await api("POST", `/revisions/${renamedBack}/undo`);
  expect((await scim.read(olga)).displayName).toBe("Olga Ost");
  expect((await api("GET", "/verification")).json.ok).toBe(true);
});

test("no draft or undo overrules what the directory said later, though that made no revision", async () => {
  const undo = ({ json }) => api("POST", `/revisions/${json.revision}/undo`);
  const newDraft = async () => (await api("POST", "/drafts", { name: "Later" })).json.id;
  const [ada, bo] = [await scim.addUser("ada"), await scim.addUser("bo")];
  const group = await scim.addGroup("Team", ada);
  const suspension = await api("PUT", "/users/ada", { disabled: true });
  const removal = await api("DELETE", `${rolePath("group/Team")}/members/ada`);
  const [enabling, disabling] = [await newDraft(), await newDraft()];
  await api("PUT", `/users/ada?draft=${enabling}`, {});
  await api("PUT", `/users/bo?draft=${disabling}`, { disabled: true });
  await setActive(ada, false);
  await setActive(bo, false);
  await DIALECTS.Okta.drop(group, ada);

  const replies = [await undo(suspension), await undo(removal), await api("POST", `/drafts/${enabling}/publication`)];
  for (const { status, json } of replies)
    expect([status, json.detail]).toEqual([409, expect.stringContaining("directory")]);
  expect((await api("POST", `/drafts/${disabling}/publication`)).status).toBe(200);
  await setActive(bo, true);
  expect((await policyUser("bo")).disabled).toBe(true);

  expect((await undo(await api("DELETE", "/users/bo"))).json.notices.join()).toContain("no link to the directory");
  await api("PUT", "/directory", { mapping: { site: "locale" } });
  await undo(await api("DELETE", "/attributes/user/site"));
  expect((await api("GET", "/directory")).json.mapping.site).toBe("locale");
});

test("a group's deletion leaves the model alone, and a deleted member holds up no removal", async () => {
  const [olga, ivan] = [await scim.user("olga"), await scim.user("ivan")];
  const group = await scim.addGroup("Team", olga, ivan);
  await api("DELETE", "/users/ivan");
  expect((await scim.put(group, { ...group, members: [{ value: crypto.randomUUID() }] })).status).toBe(400);
  expect((await scim.put(group, { ...group, members: [{ value: ivan.id }] })).json.members).toEqual([]);

  await DIALECTS.Okta.add(group, olga);
  await api("PUT", "/constraints/not-both", { roles: ["group/Team", "auditor"] });
  expect([(await scim.remove(group)).status, (await scim.read(group)).status]).toEqual([204, "404"]);
  expect((await api("GET", `${rolePath("group/Team")}/members`)).json.items).toEqual([]);
  expect((await api("GET", "/constraints/not-both")).status).toBe(200);
});

test("a manager stays who they were, and a look-up by name finds the provisioned user", async () => {
  const ada = await scim.addUser("ada", { [ENTERPRISE]: { manager: "olga" } });
  const [olga, ivan] = [await scim.user("olga"), await scim.user("ivan")];
  await scim.patch(olga, {
    op: "add",
    value: { userName: "boss", emails: [{ type: "work", value: "new@example.org" }] },
  });
  await scim.patch(ivan, { op: "replace", path: "userName", value: "olga" });
  await scim.patch(ada, { op: "add", path: "title", value: "Lead" });
  expect((await policyUser("ada")).attributes.manager).toBe("olga");
  expect((await policyUser("olga")).attributes.email).toBe("new@example.org");
  await api("PUT", "/users/boss", {});
  expect(await scim.find("/Users", 'userName eq "boss"')).toMatchObject([{ id: olga.id }]);
});

test("a new mapping is previewed, fills everyone in, and takes the company's own extension", async () => {
  const own = "urn:example:2.0:User";
  const ada = await scim.addUser("ada", { title: "Finance", [own]: { site: "Oslo" }, ...inDepartment("Engineering") });
  const mapping = { department: "title", site: `${own}:site` };
  const { json: preview } = await api("PUT", "/directory?dryRun=true", { mapping });
  expect([preview.gained, preview.lost]).toMatchObject([
    [{ user: "ada", type: "ledger" }],
    [{ user: "ada", type: "code" }],
  ]);
  expect((await api("PUT", "/directory", { mapping: { site: "password" } })).json.errors).toMatchObject([
    { path: "mapping.site" },
  ]);
  await api("PUT", "/directory", { idFrom: "externalId", mapping });
  expect((await policyUser("ada")).attributes).toEqual({ department: "Finance", title: "Finance", site: "Oslo" });
  await scim.patch(ada, { op: "replace", path: `${own}:site`, value: "Bergen" });
  expect((await policyUser("ada")).attributes.site).toBe("Bergen");
  expect((await scim.call("POST", "/Users", { userName: "bo" })).json.detail).toContain("externalId is required");
  await scim.addUser("bo", { externalId: "007" });
  expect((await policyUser("007")).id).toBe("007");
});

test("the model is deployed beside the directory, and a plain replace warns", async () => {
  const ada = await scim.addUser("ada", { title: "Lead", ...inDepartment("Engineering") });
  const group = await scim.addGroup("Team", ada);
  await scim.addGroup("Unused", ada);
  await inherit("group/Team", "deployer");
  await api("PUT", "/delegations/deployer/ada/ivan", { until: "2999-01-01T00:00:00Z" });
  const command = (args, input) =>
    runCommand([...args, "--json"], { env: { DATABASE_URL: server.env.DATABASE_URL }, input });
  const model = JSON.parse((await command(["export", "--without-people"])).stdout);
  expect(Object.keys(model)).toEqual([
    "format",
    "settings",
    "attributes",
    "objectTypes",
    "staticRoles",
    "objectRoles",
    "constraints",
  ]);
  expect([model.staticRoles["group/Team"], model.staticRoles["group/Unused"]]).toEqual([
    { inherits: ["deployer"] },
    undefined,
  ]);
  const { revision } = await latestEntry();
  expect(JSON.parse((await command(["import", "-", "--keep-people"], JSON.stringify(model))).stdout).revision).toBe(
    revision,
  );

  const keeping = (document) => api("PUT", "/policy?keepPeople=true", document);
  const narrower = structuredClone(model);
  narrower.attributes.user.department.values = ["Finance"];
  narrower.staticRoles.engineer.rule = "false";
  expect(await keeping(narrower)).toMatchObject({
    status: 422,
    json: { detail: expect.stringContaining('not "Engineering"') },
  });

  model.staticRoles["group/Renamed"] = model.staticRoles["group/Team"];
  delete model.staticRoles["group/Team"];
  delete model.attributes.user.title;
  model.staticRoles.auditor.members = ["stranger"];
  model.constraints.apart.roles.push("group/Unused");
  expect((await keeping(model)).json.notices).toEqual([
    expect.stringContaining("were passed over"),
    'This removes 1 stored value, since the document does not declare "user.title".',
    expect.stringContaining('no group for "group/Renamed"'),
    expect.stringContaining('no longer speaks of "group/Team"'),
  ]);
  expect([await rightsOf("ada"), await rightsOf("olga")]).toEqual([["read code"], ["read ledger", "audit ledger"]]);
  expect([await membersOf(group), (await api("GET", "/delegations")).json.items.length]).toEqual([["ada"], 1]);

  for (const query of ["?dryRun=true", ""])
    expect((await api("PUT", `/policy${query}`, COMPANY)).json.notices.join(" ")).toMatch(
      /deletes 1 user whom the directory provisioned: "ada".* 2 groups .*--keep-people/,
    );
});

test("discovery describes the server, and every error is SCIM's own", async () => {
  const { json: config } = await scim.call("GET", "/ServiceProviderConfig");
  expect(config).toMatchObject({ patch: { supported: true }, etag: { supported: true }, bulk: { supported: false } });
  for (const endpoint of ["/ResourceTypes", "/Schemas"])
    for (const item of (await scim.call("GET", endpoint)).json.Resources)
      expect((await scim.call("GET", `${endpoint}/${item.id}`)).json).toEqual(item);

  const other = (await api("POST", "/keys", { name: "All else", scopes: ["decide", "read", "administer"] })).json.token;
  const replies = [
    await scim.call("GET", "/Users", undefined, { Authorization: undefined }),
    await directoryOf(server, other).call("GET", "/Users"),
    await scim.call("GET", "/Users/%00"),
    await scim.call("POST", "/Users", "[]"),
    await scim.call("PATCH", "/Groups/none", patchOf({ op: "remove", path: "members" })),
    await scim.call("DELETE", "/Schemas"),
    await scim.call("POST", "/Users", { userName: "x".repeat(2 ** 20) }),
    await scim.call("GET", "/Me"),
  ];
  expect(replies.map(({ status }) => status)).toEqual([401, 403, 400, 400, 404, 405, 413, 501]);
  for (const { status, json } of replies)
    expect(json).toMatchObject({ schemas: ["urn:ietf:params:scim:api:messages:2.0:Error"], status: String(status) });
});

test("two servers lose no update and make no twin, and a restore keeps every id", async () => {
  const second = await startServer({ DATABASE_URL: server.env.DATABASE_URL });
  const both = [scim, directoryOf(second)];
  const twins = await Promise.all(
    ["ada", "ADA", "Ada", "adA"].map((userName, index) => both[index % 2].call("POST", "/Users", { userName })),
  );
  expect(twins.map(({ status }) => status).sort()).toEqual([201, 409, 409, 409]);
  const ada = await scim.user("ada");
  const group = await scim.addGroup("Team");
  const names = Array.from({ length: 10 }, (_, index) => `u${index}`);
  await Promise.all(
    names.map(async (name, index) => {
      const { addUser, patch } = both[index % 2];
      await patch(group, { op: "add", path: "members", value: [{ value: (await addUser(name)).id }] });
      await patch(ada, { op: "add", path: "roles", value: [{ value: name }] });
    }),
  );
  expect([await membersOf(group), (await scim.read(ada)).roles.map(({ value }) => value).sort()]).toEqual([
    names,
    names,
  ]);
  await second.stop();

  await setActive(ada, false);
  const file = path.join(scratchFolder(), "backup");
  const DATABASE_URL = await newDatabase();
  await runCommand(["backup", file], { env: { DATABASE_URL: server.env.DATABASE_URL } });
  await runCommand(["restore", file], { env: { DATABASE_URL } });
  const restored = await startServer({ DATABASE_URL });
  expect((await directoryOf(restored).read(group)).members).toHaveLength(10);
  expect((await directoryOf(restored).patch(ada, { op: "replace", path: "active", value: true })).json.active).toBe(
    true,
  );
  expect((await restored.decide(ask(ada.userName, "read", "code"))).context.reason).toBe("no_static_role");
  await restored.stop();
});
