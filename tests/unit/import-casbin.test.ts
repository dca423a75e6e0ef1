import { describe, expect, test } from "vitest";
import { casbinDecider, convertedDecider, requestsOf } from "../support/casbin";
import { allowedIn, casbinModel, imported } from "../support/imports";
import { textOf } from "../support/policies";

const PLAIN = "g(r.sub, p.sub) && r.obj == p.obj && r.act == p.act";
const rbac = (matcher, changes = {}) => casbinModel({ roles: ["g = _, _"], matcher, ...changes });
const byPath = (name, action = "r.act == p.act") => rbac(`g(r.sub, p.sub) && ${name}(r.obj, p.obj) && ${action}`);
const withDomains = (matcher) => casbinModel({ fields: "sub, dom, obj, act", roles: ["g = _, _, _"], matcher });
const convert = (model, lines, options = {}) => imported("casbin", [model, [lines].flat().join("\n")], options);
const sample = (name) => ["conf", "csv"].map((ending) => textOf(`tests/fixtures/files/casbin/${name}.${ending}`));

describe("the sample files", () => {
  test.each([
    ["alternatives", ["ada GET till", "ada POST till"]],
    ["deny-unused", ["ada open till"]],
    ["empty-field", ["ada open till"]],
    ["keymatch-literal", ["ada POST /tills/open"]],
    ["role-as-subject", ["Boss open till"]],
    ["star-action", ["ada open till", "clerk open till"]],
    ["superuser", ["ada open till", "root open till"]],
  ])("%s decides as Casbin does", async (name, expected) => {
    const files = sample(name);
    const requests = requestsOf({
      sub: ["ada", "root", "clerk", "boss", "Boss", "Clerk"],
      act: ["GET", "POST", "PUT", "open"].filter((act) => !/star|super/.test(name) || act === "open"),
      obj: name === "superuser" ? ["till"] : ["till", "/tills/open", "/tills/open/1"],
    });
    const allowedWith = async (options) => {
      const { policy } = await imported("casbin", files, options);
      return requests.filter(convertedDecider(policy, { objectsAreIds: name === "keymatch-literal" }));
    };
    expect((await allowedWith({})).map(({ sub, act, obj }) => `${sub} ${act} ${obj}`)).toEqual(expected);
    expect(await allowedWith({ rolesAsUsers: true })).toEqual(requests.filter(await casbinDecider(...files)));
  });

  test("a role that is no user gets a note that names the flag", async () => {
    const { notes } = await imported("casbin", sample("role-as-subject"));
    expect(notes).toEqual([expect.stringMatching(/"Clerk".*--roles-as-users/)]);
    expect((await imported("casbin", sample("role-as-subject"), { rolesAsUsers: true })).notes).toEqual([]);
  });
});

describe("objects", () => {
  test("patterns become readable object roles, one for each set of operations", async () => {
    const model = rbac("g(r.sub, p.sub) && (keyMatch(r.obj, p.obj) || keyMatch2(r.obj, p.obj)) && r.act == p.act");
    const lines = ["/tills, GET", "/help, GET", "/files/*, GET", "/tills/:id, PUT"].map((line) => `p, clerk, ${line}`);
    const { document, notes } = await convert(model, lines);
    expect(document.objectRoles).toEqual({
      "clerk: GET": {
        description: "On /tills, /help and /files/*.",
        staticRoles: ["clerk"],
        rule: 'object.id in ["/tills", "/help"] || object.id.startsWith("/files/")',
        permissions: { resource: ["GET"] },
      },
      "clerk: PUT": {
        description: "On /tills/:id.",
        staticRoles: ["clerk"],
        rule: 'object.id.matches("^/tills/[^/]+$")',
        permissions: { resource: ["PUT"] },
      },
    });
    expect(notes).toEqual([expect.stringContaining('the type "resource"')]);
  });

  test("one domain's paths do not leak into another", async () => {
    const model = withDomains("g(r.sub, p.sub, r.dom) && r.dom == p.dom && keyMatch(r.obj, p.obj) && r.act == p.act");
    const lines = ["p, a, d1, /one/*, GET", "p, a, d2, /two/*, GET", "g, ada, a, d1", "g, ada, a, d2"];
    const allows = convertedDecider((await convert(model, lines)).policy, { objectsAreIds: true });
    const requests = requestsOf({ sub: ["ada"], act: ["GET"], dom: ["d1", "d2", undefined], obj: ["/one/", "/two/"] });
    expect(requests.filter(allows).map(({ dom, obj }) => dom + obj)).toEqual(["d1/one/", "d2/two/"]);
  });

  test("patterns follow a cycle of roles, and stop where Casbin's links do", async () => {
    const chain = Array.from({ length: 11 }, (_, step) => `g, r${step}, r${step + 1}`);
    const lines = ["p, r10, /near*, GET", "p, r11, /far*, GET", "p, yin, /yin*, GET", "p, yang, /yang*, GET", ...chain];
    lines.push("g, yin, yang", "g, yang, yin", "g, ada, yin", "g, bo, yang");
    const { policy } = await convert(byPath("keyMatch"), lines);
    const requests = requestsOf({ sub: ["r0", "ada", "bo"], act: ["GET"], obj: ["/near", "/far", "/yin", "/yang"] });
    const allowed = requests.filter(convertedDecider(policy, { objectsAreIds: true }));
    expect(allowed.map(({ sub, obj }) => sub + obj)).toEqual(["r0/near", "ada/yin", "ada/yang", "bo/yin", "bo/yang"]);
  });

  test.each(['/a" || true || "', "/a\\", "/a'b", "/a\tb", "/a\t\u0307", "/a\u0001", "/간호사/😀"])(
    "%j stays text in a rule",
    async (path) => {
      const field = `"${path.replaceAll('"', '""')}*"`;
      const { policy } = await convert(byPath("keyMatch"), `p, ada, ${field}, GET`);
      const allows = convertedDecider(policy, { objectsAreIds: true });
      expect([`${path}/1`, "/a"].map((obj) => allows({ sub: "ada", act: "GET", obj }))).toEqual([true, false]);
    },
  );

  test("thousands of patterns for one role stay within the limits of a rule", async () => {
    const pathOf = (index) =>
      `/${"long/".repeat(index < 120 ? 90 : 0)}${index}${["", "/*", "", "/*", "/:id"][index % 5]}`;
    const paths = Array.from({ length: 2000 }, (_, index) => pathOf(index));
    const { policy } = await convert(
      byPath("keyMatch2"),
      paths.map((path) => `p, ${"a".repeat(256)}, ${path}, GET`),
    );
    const allows = convertedDecider(policy, { objectsAreIds: true });
    const asked = [...paths.slice(-3), "/2000"];
    expect(asked.map((obj) => allows({ sub: "a".repeat(256), act: "GET", obj }))).toEqual([true, true, true, false]);
  });
});

describe("actions", () => {
  const BY_REGEX = rbac("g(r.sub, p.sub) && r.obj == p.obj && regexMatch(r.act, p.act)");

  test("an expression that is not anchored matches longer names, and the note lists the operations", async () => {
    const { policy, notes } = await convert(BY_REGEX, ["p, a, x, read", "p, b, x, ^read$", "p, c, x, read.all|list.*"]);
    expect(allowedIn(policy)).toEqual(["a read x", "a read.all x", "b read x", "c read.all x"]);
    expect(notes).toEqual([expect.stringMatching(/"read" and "read.all".*now denied/)]);
  });

  test("an empty expression matches every action, and a note says where", async () => {
    const { policy, notes } = await convert(BY_REGEX, ["p, a, x, read", "p, b, x,"]);
    expect(allowedIn(policy)).toEqual(["a read x", "b read x"]);
    expect(notes).toContain("To regexMatch, an empty field matches every action, as on line 2.");
  });

  test("one HTTP method brings the others", async () => {
    const { policy } = await convert(BY_REGEX, ["p, a, x, GET", "p, b, x, ^P.*"]);
    expect(allowedIn(policy)).toEqual(["a GET x", "b PATCH x", "b POST x", "b PUT x"]);
  });

  test("a method that no line allows is declared, and guarded like the others", async () => {
    const { document } = await convert(byPath("keyMatch", "regexMatch(r.act, p.act)"), "p, a, /a, GET");
    const { operations, guarded } = document.objectTypes.resource;
    expect(operations).toContain("PUT");
    expect(guarded).toEqual({ object: operations });
  });

  test("with no action named, paths get the HTTP methods and other objects are left out", async () => {
    const model = byPath("keyMatch", '(r.act == p.act || p.act == "*")');
    expect((await convert(model, "p, a, /*, *")).document.objectTypes.resource.operations).toContain("DELETE");
    const { policy, leftOut } = await convert(model, "p, a, till, *");
    expect([allowedIn(policy), leftOut]).toEqual([[], [expect.stringContaining("p, a, till, *")]]);
  });
});

describe("subjects", () => {
  test("a superuser's name gives nothing to those who have it as a role", async () => {
    const lines = ["p, clerk, till, open", "g, ada, root"];
    const byName = await convert(rbac(`${PLAIN} || r.sub == "root"`), lines, { rolesAsUsers: true });
    expect(allowedIn(byName.policy)).toEqual(["clerk open till", "root open till"]);
    const byRole = await convert(rbac(`${PLAIN} || g(r.sub, "root")`), lines);
    expect(allowedIn(byRole.policy)).toEqual(["ada open till", "clerk open till"]);
    expect(byRole.document.staticRoles.root.description).toMatch(/superuser/);
  });

  test('the subject "*" is everyone only where the matcher says so', async () => {
    const lines = ["p, *, help, read", "g, ada, clerk"];
    expect(allowedIn((await convert(rbac(PLAIN), lines)).policy)).toEqual(["* read help"]);
    const open = rbac('(g(r.sub, p.sub) || p.sub == "*") && r.obj == p.obj && r.act == p.act');
    expect(allowedIn((await convert(open, lines)).policy)).toEqual(["ada read help"]);
  });

  test("a model that allows whatever is not denied says so", async () => {
    const model = rbac(PLAIN, { more: ", eft", effect: "!some(where (p.eft == deny))" });
    const { policy, notes } = await convert(model, ["p, a, x, read, allow", "p, b, y, read, allow"]);
    expect(allowedIn(policy)).toEqual(["a read x", "a read y", "b read x", "b read y"]);
    expect(notes[0]).toMatch(/every user may do everything/);
  });
});

describe("fields", () => {
  test("other names are read in any order, with a note", async () => {
    const matcher = "r.method == p.method && \\ # the verb\n  keyMatch(r.url, p.url) && \\\n\n  r.who == p.who ; done";
    const { policy, notes } = await convert(casbinModel({ fields: "method, who, url", matcher }), "p, GET, ada, /a*");
    expect(convertedDecider(policy, { objectsAreIds: true })({ sub: "ada", act: "GET", obj: "/ab" })).toBe(true);
    expect(notes[0]).toBe("In a request, r.method is the action, r.who is the subject and r.url is the object.");
  });

  test("a fourth field that the matcher never reads is no domain", async () => {
    const { policy, notes } = await convert(rbac(PLAIN, { fields: "sub, obj, act, owner" }), "p, a, x, read");
    expect([allowedIn(policy), notes]).toEqual([["a read x"], [expect.stringContaining("r.owner is never read")]]);
  });

  test("roles may have domains where the lines have none", async () => {
    const model = withDomains("g(r.sub, p.sub, r.dom) && r.obj == p.obj && r.act == p.act").replace(
      "p = sub, dom",
      "p = sub",
    );
    const { policy } = await convert(model, ["p, clerk, till, open", "g, ada, clerk, d1", "g, bo, clerk, d2"]);
    expect(["d1", "d2", "d3"].map((domain) => allowedIn(policy, { domain }))).toEqual([
      ["ada open till"],
      ["bo open till"],
      [],
    ]);
  });

  test("comments are skipped, and a line with an empty name is left out", async () => {
    const { policy, leftOut } = await convert(rbac(PLAIN), ["// staff", "p, a, x, read,,,", "p, , y, read"]);
    expect([allowedIn(policy), leftOut]).toEqual([["a read x"], [expect.stringContaining("p, , y, read")]]);
  });

  test.each([
    ["g, ada, clerk # new", /no comment, so on line 1/],
    ["p, ada, till, (GET)|(PUT)", /"\|" as part of an action's name/],
    ["g, *, clerk", /"\*" is plain text/],
  ])("%j gets a note, since it means less than it seems to", async (line, note) => {
    expect((await convert(rbac(PLAIN), line)).notes).toContainEqual(expect.stringMatching(note));
  });
});

describe("refusals", () => {
  test.each([
    [`${PLAIN} || isOwner(r.sub, r.obj)`, /calls the function isOwner/],
    [`${PLAIN} || r.sub == r.obj.Owner`, /reads an attribute/],
    [`${PLAIN} || r.sub in ("a", "b")`, /uses "in"/],
    [`${PLAIN} && !keyMatch(r.obj, "/admin*")`, /is a negation/],
    [`${PLAIN} && g(r.sub, "staff")`, /second condition/],
    [`${PLAIN} || keyMatch(p.obj, r.obj)`, /custom matcher "keyMatch\(p.obj, r.obj\)"/],
    [`${PLAIN} || g2(r.sub, "admin")`, /no role definition/],
    [`${PLAIN} || g(r.sub, "admin", "d1")`, /should have 2 arguments/],
    [`${PLAIN} || r.obj == '/r.txt'`, /custom matcher .*r.txt/],
    [`${PLAIN} || regexMatch(r.obj, "^(?!a)")`, /regexMatch pattern .*lookahead/],
    [`${PLAIN} ? true : false`, /cannot be read from "\? true/],
    [`(${PLAIN}`, /ends too early/],
    [`${"(".repeat(999)}${PLAIN}`, /1000 names and signs at most/],
  ])("matcher %# is refused with its construct", async (matcher, message) => {
    const { problems } = await convert(rbac(matcher), "p, a, x, read");
    expect(problems).toEqual([expect.stringMatching(new RegExp(`^line 10: .*${message.source}`))]);
  });

  test.each([
    ["regexMatch", "*", /not a valid regular expression/],
    ["regexMatch", "(a)\\1", /back reference/],
    ["regexMatch", "\\p{L}+", /differs between Casbin's languages/],
    ["regexMatch", "a{2000}", /repeats more often/],
    ["regexMatch", "e\u0301+", /composed form/],
    ["keyMatch2", "/a/:", /hangs/],
    ["keyMatch2", "/a.b".repeat(40), /1,000 characters/],
    ["keyMatch4", "/{id}/a/{id}", /two segments be equal/],
    ["globMatch", "!/admin/*", /negation/],
    ["globMatch", "/+(a|b)", /extended glob/],
  ])("the %s pattern %j is refused with its line", async (name, pattern, message) => {
    const { problems } = await convert(byPath(name), ["p, a, /a, GET", `p, a, ${pattern}, GET`]);
    expect(problems).toEqual([expect.stringMatching(new RegExp(`^line 2: The ${name} pattern .*${message.source}`))]);
  });

  test("deny lines are refused, with no advice to delete them", async () => {
    const effect = "some(where (p.eft == allow)) && !some(where (p.eft == deny))";
    const lines = ["p, a, x, read, allow", "p, b, x, read, deny", "p, c, x, read, deny"];
    expect((await convert(rbac(PLAIN, { more: ", eft", effect }), lines)).problems).toEqual([
      "line 2: The deny effect of this deny line and 1 other cannot be carried over: " +
        "roles only add up, so what is denied would be allowed.",
    ]);
  });

  test("a short policy cannot ask for millions of grants", async () => {
    const lines = Array.from({ length: 1500 }, (_, index) => `p, a, type${index}, action${index}`);
    expect((await convert(rbac(`${PLAIN} || r.sub == "root"`), lines)).refusal).toBe("too_large");
  });
});
