import { describe, expect, test } from "vitest";
import { finish } from "../../lib/base/work";
import { policyFromData } from "../../lib/policy/document/read";
import { activeValuesIn } from "../../lib/scim/deactivation";
import { membersReachedBy } from "../../lib/scim/group-change";
import { fillAttributes, mappedAttributes, mappingAfter, parseSource } from "../../lib/scim/mapping";
import { passes } from "../../lib/scim/match";
import { equalitiesIn, membersAskedAbout } from "../../lib/scim/narrowing";
import { applyPatchInSteps } from "../../lib/scim/patch";
import { Projection } from "../../lib/scim/projection";
import { readPatch } from "../../lib/scim/read-patch";
import { readResource } from "../../lib/scim/read-resource";
import { GROUP_RESOURCE, userResourceWith } from "../../lib/scim/schemas";
import { parseFilter } from "../../lib/scim/syntax";
import { ENTERPRISE, patchOf, USER } from "../support/scim";

const OWN = "urn:example:scim:2.0:User";
const RESOURCE = userResourceWith([OWN]);

const WORK = { value: "ada@example.org", type: "work", primary: true };
const HOME = { value: "ada@home.example", type: "home" };
const ADA = {
  userName: "Ada",
  externalId: "X-1",
  active: true,
  title: "",
  name: { givenName: "Ada", familyName: "Straße" },
  emails: [WORK, HOME],
  [ENTERPRISE]: { department: "Engineering", manager: { value: "m1", displayName: "Olga" } },
  [OWN]: { Level: 3 },
};

function refusalOf(work) {
  try {
    work();
  } catch ({ details, message }) {
    return `${details?.scimType}: ${message}`;
  }
}

describe("filters", () => {
  const user = { ...ADA, meta: { created: "2026-03-02T15:00:00.000Z" } };

  test.each([
    ['userName eq "ada"', true],
    ['USERNAME EQ "ADA"', true],
    ['userName eq"Ada"', true],
    ["userName sw A", true],
    ['userName ne "ada"', false],
    ['externalId eq "x-1"', false],
    ['name.familyName eq "STRASSE"', true],
    [`${USER}:name.givenName co "d"`, true],
    [`${ENTERPRISE}:department ew "ing"`, true],
    ['manager eq "m1"', true],
    [`${OWN}:level ge 3`, true],
    [`${OWN}:level gt 10`, false],
    ["title pr", false],
    ["name pr", true],
    ["nickName eq null", true],
    ['nickName ne "x"', true],
    ['nickName lt "x"', false],
    ["active eq true", true],
    ['active eq "False"', false],
    ['emails co "home.example"', true],
    ['emails.type eq "home" and emails.value ew ".org"', true],
    ['emails[type eq "home" and value ew ".org"]', false],
    ['emails[not (type eq "work")].value eq "ada@home.example"', true],
    ['emails[type eq "work"].value eq "ada@home.example"', false],
    ['userName eq "ada" or title pr and nickName pr', true],
    ['(userName eq "ada" or title pr) and nickName pr', false],
    ['not(userName eq "ada") or not (active eq false)', true],
    ['meta.created gt "2026-03-02T15:30:00+01:00"', true],
    ['meta.created eq "2026-03-02T16:00:00+01:00"', true],
    ['userName eq "a\\" or \\"b\\" (and) ]"', false],
  ])("%s is %s", (filter, expected) => expect(passes(parseFilter(RESOURCE, filter), user)).toBe(expected));

  test.each([
    ["", "Expected an attribute"],
    ["userName", "Expected an operator"],
    ['userName is "a"', 'found "is"'],
    ["userName eq", "Expected a value"],
    ['userName eq "a', "no closing quote"],
    ['userName eq "a" and', "Expected an attribute"],
    ['userName eq "a" title pr', "Expected its end"],
    ['(userName eq "a"', 'Expected ")"'],
    ["not title pr", 'Expected "("'],
    ['shoeSize eq "9"', 'no attribute "shoeSize"'],
    ['constructor eq "9"', 'no attribute "constructor"'],
    ["active gt true", "cannot be compared by gt"],
    ['active eq "maybe"', "cannot be compared with"],
    ['meta.created gt "Monday"', "with an instant"],
    ['name[givenName eq "a"]', "takes no filter"],
    [`${OWN}:a[b[c pr]]`, "cannot be nested"],
    [`${"(".repeat(17)}title pr${")".repeat(17)}`, "16 deep at most"],
    [Array(201).fill("title pr").join(" or "), "200 comparisons at most"],
    [`title eq "${"a".repeat(8000)}"`, "8,000 characters at most"],
  ])("%# is refused", (filter, words) => {
    const refusal = refusalOf(() => parseFilter(RESOURCE, filter));
    expect(refusal).toMatch(/^invalidFilter/);
    expect(refusal).toContain(words);
  });

  test.each([
    ['userName eq "a" and title pr', ["a"]],
    ['userName eq "a" or emails[type eq "work" and value eq "b"]', ["a", "b"]],
    ['userName eq "a" or title pr', undefined],
    ['not (userName eq "a")', undefined],
    ['userName ne "a"', undefined],
  ])("%s is looked up by %j", (filter, values) => {
    const equalities = equalitiesIn(parseFilter(RESOURCE, filter), ["userName", "emails.value"]);
    expect(equalities?.map(({ value }) => value)).toEqual(values);
  });

  test.each([
    ['id eq "g" and members[value eq "a"]', ["a"]],
    ['not (members eq "a") or members.value eq "b"', ["a", "b"]],
    ['displayName eq "g"', []],
    ["members pr", undefined],
    ['members.value ne "a"', undefined],
  ])("%s needs the members %j", (filter, ids) =>
    expect(membersAskedAbout(parseFilter(GROUP_RESOURCE, filter))).toEqual(ids),
  );
});

describe("a PATCH", () => {
  const patched = (...operations) => finish(applyPatchInSteps(ADA, readPatch(RESOURCE, patchOf(...operations), "me")));

  test.each([
    [{ op: "Replace", path: "ACTIVE", value: "False" }, { active: false }],
    [{ op: "replace", path: `${USER}:nickName`, value: "A" }, { nickName: "A" }],
    [{ op: "replace", path: "externalId", value: null }, { externalId: undefined }],
    [
      { op: "replace", path: "name", value: { givenName: null, middleName: "B" } },
      { name: { familyName: "Straße", middleName: "B" } },
    ],
    [
      { op: "Add", path: `${ENTERPRISE}:manager`, value: "m2" },
      { [ENTERPRISE]: { department: "Engineering", manager: { value: "m2" } } },
    ],
    [
      { op: "Add", path: "manager", value: [{ value: "m2" }] },
      { [ENTERPRISE]: { department: "Engineering", manager: { value: "m2" } } },
    ],
    [{ op: "Remove", path: `${ENTERPRISE}:manager`, value: "m1" }, { [ENTERPRISE]: { department: "Engineering" } }],
    [{ op: "remove", path: ENTERPRISE }, { [ENTERPRISE]: undefined }],
    [
      {
        op: "replace",
        value: { id: "me", "name.givenName": "Ida", [`${ENTERPRISE}:manager`]: "", password: { x: 1 } },
      },
      { name: { givenName: "Ida", familyName: "Straße" }, [ENTERPRISE]: { department: "Engineering" } },
    ],
    [{ op: "add", path: `${OWN}:level`, value: 4 }, { [OWN]: { Level: 4 } }],
    [{ op: "add", path: "emails", value: [HOME] }, {}],
    [
      { op: "add", path: "emails", value: { value: "n@example.org", Primary: "True" } },
      { emails: [{ ...WORK, primary: false }, HOME, { value: "n@example.org", primary: true }] },
    ],
    [
      { op: "Add", path: 'phoneNumbers[type eq "work"].value', value: "1" },
      { phoneNumbers: [{ type: "work", value: "1" }] },
    ],
    [{ op: "Replace", path: 'emails[type eq "work"].value', value: "n" }, { emails: [{ ...WORK, value: "n" }, HOME] }],
    [{ op: "replace", path: 'emails[type eq "work"]', value: { value: "n" } }, { emails: [{ value: "n" }, HOME] }],
    [{ op: "remove", path: 'emails[type eq "work"]' }, { emails: [HOME] }],
    [{ op: "remove", path: 'emails[type eq "other"]' }, {}],
    [{ op: "Remove", path: "emails", value: [{ value: HOME.value }] }, { emails: [WORK] }],
    [{ op: "remove", path: "emails", value: [] }, {}],
    [{ op: "remove", path: "emails" }, { emails: undefined }],
  ])("of %j", (operation, differences) => expect(patched(operation)).toEqual({ ...ADA, ...differences }));

  test.each([
    [{ op: "move", path: "title", value: "a" }, "invalidSyntax: Operations[0].op"],
    [{ op: "add", path: "title" }, "invalidValue: Operations[0] has no value"],
    [{ op: "remove" }, "noTarget"],
    [{ op: "add", value: "a" }, "invalidValue: With no path"],
    [{ op: "add", path: "shoeSize", value: "9" }, 'invalidPath: The path "shoeSize"'],
    [{ op: "add", value: { __proto__: null, ["__proto__"]: {} } }, "invalidPath"],
    [{ op: "add", path: "urn:other:User:a", value: "9" }, "invalidPath"],
    [{ op: "replace", path: "id", value: "me" }, "mutability: id"],
    [{ op: "replace", value: { id: "another" } }, "mutability: id"],
    [{ op: "add", path: "groups", value: [] }, "mutability: groups"],
    [{ op: "replace", path: "active", value: "maybe" }, "invalidValue: active must be true or false"],
    [{ op: "replace", path: "title", value: "a\0" }, "invalidValue: title"],
    [{ op: "add", path: "emails", value: [{ value: 1 }] }, "invalidValue: emails[0].value must be text"],
    [{ op: "replace", path: 'emails[type eq "other"].value', value: "a" }, "noTarget"],
    [{ op: "add", path: 'ims[type ne "aim"].value', value: "a" }, "noTarget"],
    [{ op: "remove", path: "emails", value: [{ type: "work" }] }, "invalidValue"],
  ])("of %j is refused", (operation, start) => expect(refusalOf(() => patched(operation))).toContain(start));

  test.each([
    [{ op: "Add", path: "members", value: [{ value: "A" }] }, ["a"]],
    [{ op: "Remove", path: "members", value: [{ value: "a" }] }, ["a"]],
    [{ op: "remove", path: 'members[value eq "a" or value eq "b"]' }, ["a", "b"]],
    [{ op: "replace", value: { displayName: "g" } }, []],
    [{ op: "remove", path: "members" }, undefined],
    [{ op: "remove", path: 'members[display sw "a"]' }, undefined],
    [{ op: "replace", value: { members: [] } }, undefined],
  ])("of %j reaches the members %j", (operation, ids) =>
    expect(membersReachedBy(readPatch(GROUP_RESOURCE, patchOf(operation), "me"))).toEqual(ids),
  );

  test("has its deactivation found, whatever else it holds", () => {
    const body = { operations: [7, { op: "x" }, { OP: "Replace", Path: `${USER}:Active`, Value: "FALSE" }] };
    expect(activeValuesIn(body, true)).toEqual([false]);
    expect(activeValuesIn(patchOf({ op: "add", value: { emails: 1, active: false } }), true)).toEqual([false]);
    expect(activeValuesIn({ [USER]: { active: false } }, false)).toEqual([false]);
    expect(activeValuesIn(patchOf({ op: "remove", path: "active", value: false }), true)).toEqual([]);
  });
});

test("a resource gets proper names, loses what is not the provider's to send, and keeps the unknown", () => {
  const sent = {
    USERNAME: "a",
    "name.GivenName": "A",
    Department: "D",
    id: "x",
    meta: 1,
    groups: 2,
    title: null,
    hat: [1],
  };
  const passwords = { Password: "p", [`${USER}:password`]: "p" };
  expect(readResource(RESOURCE, { ...sent, ...passwords })).toEqual({
    userName: "a",
    name: { givenName: "A" },
    [ENTERPRISE]: { department: "D" },
    hat: [1],
  });
  expect(refusalOf(() => readResource(RESOURCE, { active: true, Active: false }))).toContain("given twice");
  expect(refusalOf(() => readResource(RESOURCE, { a: JSON.parse("[".repeat(9999) + "]".repeat(9999)) }))).toContain(
    "nested",
  );
});

test.each([
  [{ attributes: ["USERNAME", "name.givenName", "hat"] }, { userName: "Ada", name: { givenName: "Ada" } }],
  [
    { attributes: ["emails.type", `${ENTERPRISE}:department`] },
    { emails: [{ type: "work" }, { type: "home" }], [ENTERPRISE]: { department: "Engineering" } },
  ],
  [
    { excludedAttributes: ["id", "emails", "name.givenName"] },
    { ...ADA, emails: undefined, name: { familyName: "Straße" } },
  ],
])("%j selects its attributes, and always the id", (wanted, expected) =>
  expect(new Projection(RESOURCE, wanted).apply({ id: "1", ...ADA })).toEqual({ id: "1", ...expected }),
);

describe("the mapping", () => {
  function filled(declaration, source, resource = ADA) {
    const policy = policyFromData({ format: 1, attributes: { user: { it: declaration } } });
    const findManager = (id) => (id === "m1" ? "olga" : undefined);
    const { attributes, misfits } = fillAttributes(
      { it: "old" },
      mappedAttributes(policy, { it: source }),
      resource,
      findManager,
    );
    return misfits[0] ?? attributes.it;
  }

  test("converts what fits, and clears and reports what does not", () => {
    expect(filled("string", "emails")).toBe(WORK.value);
    expect(filled("string", "emails", { emails: [HOME, { value: "w", type: "Work" }] })).toBe("w");
    expect(filled("string", "emails", { emails: [HOME] })).toBeUndefined();
    expect(filled("list", "emails.value")).toEqual([WORK.value, HOME.value]);
    expect(filled("string", "manager")).toBe("olga");
    expect(filled("string", "title")).toBeUndefined();
    expect(filled("string", `${OWN}:level`)).toBe("3");
    expect(filled("integer", "title", { title: "042" })).toBe(42);
    expect(filled("boolean", "title", { title: "True" })).toBe(true);
    expect(filled({ type: "string", dynamic: true }, "userName")).toBe("old");
    expect(filled("integer", "userName")).toBe('user.it must be a whole number, not "Ada". So it is not set.');
    expect(filled("string", "emails.value")).toContain("must be text, not a list");
    expect(filled("string", "manager", { [ENTERPRISE]: { manager: { value: "x" } } })).toContain('"x" is no user here');
  });

  test.each(["password", "groups", "id", "name", "addresses", "shoeSize", ENTERPRISE])(
    "refuses %s as a source",
    (source) => expect(refusalOf(() => parseSource(source))).toMatch(/^invalidPath/),
  );

  test("follows renames, a swap included", () => {
    const swap = new Map([
      ["title", "site"],
      ["site", "title"],
    ]);
    expect(mappingAfter({ site: "locale" }, swap, true)).toEqual({
      site: "title",
      title: "locale",
    });
    expect(mappingAfter({}, new Map([["title", "grade"]]), false)).toEqual({});
  });
});
