import { describe, expect, test } from "vitest";
import { previewInSteps } from "../../lib/analysis/impact/preview";
import { lintInSteps } from "../../lib/analysis/lint/lint";
import { Supposal } from "../../lib/analysis/requests/gains";
import { finish } from "../../lib/base/work";
import { previewLines } from "../../lib/cli/report";
import { diffPolicies } from "../../lib/policy/changes";
import { withoutPeople } from "../../lib/policy/document/people";
import { replaceModel } from "../../lib/policy/document/plan-import";
import { parsePolicy, policyFromData } from "../../lib/policy/document/read";
import { documentOf, printPolicy } from "../../lib/policy/document/write";
import { formatIsoDuration, parseIsoDuration } from "../../lib/policy/durations";
import { planEdit } from "../../lib/policy/edits/plan";
import { company, companyWith, HOURS } from "../support/company";
import { engineOf, HOSPITAL, MONDAY, textOf, thrownBy } from "../support/policies";

const prodAdmin = (policy) => documentOf(policy).staticRoles["prod-admin"];
const STAGED = companyWith({ approvals: ["manager", { role: "security" }] });

describe("the document", () => {
  test.each([
    ["PT8H", 8],
    ["P1DT30M", 24.5],
    ["PT90M", 1.5],
    ...["P", "PT", "PT0M", "P1DT", "PT5S", "P1W", "P1M", "pt8h", "PT1.5H", "-PT1H", "P9999D", "PT1H\n"].map((text) => [
      text,
    ]),
  ])("the duration %j is %s hours", (text, hours = undefined) => {
    expect(parseIsoDuration(text)).toBe(hours && hours * HOURS);
    if (hours) expect(parseIsoDuration(formatIsoDuration(hours * HOURS))).toBe(hours * HOURS);
  });

  test.each([{}, { by: [] }, { by: undefined }, { approvals: [] }])("%j survives an export", (terms) => {
    const document = companyWith(terms);
    const reread = parsePolicy(printPolicy(policyFromData(document), "yaml"));
    expect(prodAdmin(reread)).toEqual(document.staticRoles["prod-admin"]);
  });

  const lentToOwner = [{ role: "prod-admin", by: "eli", to: "olga", until: "2999-01-01T00:00:00Z" }];
  test.each([
    [companyWith({ approvals: undefined }), "requestable", /"approvals" is missing/],
    [companyWith({ approvals: null }), "requestable.approvals", /write \[\] for self-activation/],
    [companyWith({ approvals: ["manger"] }), "approvals[0]", /"manager"/],
    [companyWith({ approvals: [{ role: "securty" }] }), "approvals[0].role", /"security"/],
    [companyWith({ by: ["ghost"] }), "by[0]", /no static role "ghost"/],
    [companyWith({ maxDuration: "8h" }), "maxDuration", /ISO 8601/],
    [companyWith({}, { owners: ["olgaa"] }), "owners[0]", /"olga"/],
    [companyWith({}, { delegable: true }), "delegable", /cannot be delegable/],
    [{ ...companyWith({ approvals: [] }, { delegable: true }), delegations: lentToOwner }, "to", /nobody borrows/],
  ])("fault %# has its place", (document, place, message) => {
    const [problem, ...others] = thrownBy(() => policyFromData(document)).problems;
    expect([problem.path.slice(-place.length), problem.message, others]).toEqual([
      place,
      expect.stringMatching(message),
      [],
    ]);
  });

  test("a merge adds owners and askers, replaces the stages whole, and keeps what it leaves out", () => {
    const merged = (role) =>
      prodAdmin(policyFromData({ format: 1, staticRoles: { "prod-admin": role } }, policyFromData(STAGED)));
    expect(merged({})).toEqual(STAGED.staticRoles["prod-admin"]);
    expect(merged({ owners: ["ivy"], requestable: { by: ["auditor"], approvals: ["owner"] } })).toMatchObject({
      owners: ["ivy", "olga", "omar"],
      requestable: { by: ["auditor", "engineer"], approvals: ["owner"], maxDuration: "PT8H" },
    });
    expect(merged({ requestable: { by: [] } }).requestable.by).toEqual([]);
  });

  test("owners are people, and the terms are model", () => {
    const stored = policyFromData(STAGED);
    const model = documentOf(withoutPeople(stored, []));
    expect(model.staticRoles["prod-admin"]).toEqual({ ...STAGED.staticRoles["prod-admin"], owners: undefined });
    model.staticRoles["prod-admin"].owners = ["a stranger"];
    expect(replaceModel(stored, { data: model, faults: [] }, []).plan.changes).toEqual([]);
  });
});

describe("edits", () => {
  const edited = (edit) => prodAdmin(engineOf(STAGED).fork(planEdit(policyFromData(STAGED), edit).changes).policy);

  test("renames are followed", () => {
    const renamed = (kind, was, key) => edited({ action: "save", kind, was, key, body: {} });
    expect(renamed("user", ["olga"], ["zoe"]).owners).toEqual(["omar", "zoe"]);
    expect(renamed("role", ["static", "security"], ["static", "sec"]).requestable.approvals[1]).toEqual({
      role: "sec",
    });
    expect(renamed("role", ["static", "engineer"], ["static", "dev"]).requestable.by).toEqual(["dev"]);
  });

  test("deletions never open it", () => {
    const keys = [
      ["static", "engineer"],
      ["static", "security"],
    ];
    expect(edited({ action: "delete", kind: "role", keys }).requestable).toMatchObject({
      by: [],
      approvals: ["manager", "administrator"],
    });
  });

  test("an owner cannot borrow a senior of their role either", () => {
    const policy = policyFromData(company({ lead: { inherits: ["break-glass"], delegable: true } }));
    const body = { periods: [{ until: "2999-01-01T00:00:00Z" }] };
    expect(() => planEdit(policy, { action: "save", kind: "delegation", key: ["lead", "eli", "olga"], body })).toThrow(
      /nobody borrows/,
    );
  });
});

test.each([
  [companyWith({}, { owners: ["olga", "ivy"] }), /Owners added to "prod-admin": "ivy".\n.*removed.*"omar"/],
  [companyWith({ approvals: [] }), /becomes requestable .* no approval.* Until now .* the manager, then an owner/],
  [
    companyWith({}, { inherits: ["security"], permissions: { server: ["*"] } }),
    /Whoever requests "prod-admin" would now also get .*"wipe"/,
  ],
])("a change to the ways to get a role is never no change (%#)", (document, told) => {
  const before = engineOf(company());
  const after = engineOf(document);
  const preview = finish(previewInSteps(before, after, { changes: diffPolicies(before.policy, after.policy) }, MONDAY));
  const text = [...previewLines(preview)].join("");
  expect(text).toMatch(told);
  expect(text).not.toContain("Nobody's access changes");
});

const TERMS = company().staticRoles["prod-admin"].requestable;
const senior = (role) => company({ lead: { inherits: ["prod-admin"], members: ["eli"], ...role } });
test.each([
  [company(), undefined],
  [senior({}), undefined],
  [senior({ owners: ["olga"], requestable: TERMS }), undefined],
  [companyWith({}, { owners: [] }), /no enabled owner/],
  [companyWith({ approvals: [{ role: "auditor" }] }), /no enabled user holds/],
  [companyWith({ approvals: [{ role: "security" }, { role: "security" }] }), /only 1 person/],
  [companyWith({ by: undefined }), /4 users who may ask for it have no enabled manager/],
  [senior({ delegable: true }), /can lend it/],
  [senior({ owners: ["olga"] }), /owners can assign it/],
  [senior({ requestable: { ...TERMS, approvals: ["manager"] } }), /without the approval of an owner/],
  [senior({ owners: ["ivy"], requestable: TERMS }), /without the approval of an owner of "prod-admin"/],
  [senior({ owners: ["olga"], requestable: { ...TERMS, maxDuration: "P1D" } }), /for longer/],
])("finding %# about requests", (document, told) => {
  const findings = finish(lintInSteps(engineOf(document), MONDAY)).filter(({ kind }) =>
    /undecidable|easier/.test(kind),
  );
  expect(findings.map(({ message }) => message)).toEqual(told ? [expect.stringMatching(told)] : []);
});

describe("what one more role would do", () => {
  const engine = engineOf(textOf(HOSPITAL));
  const add = { from: "2026-03-02T15:00:00Z", until: "2026-03-02T18:00:00Z" };
  const suppose = (user, role, need = undefined) => new Supposal(engine, { user, role, add }, need);
  const told = (gains) => gains.map(({ effect, operation, type }) => `${effect} ${operation} ${type}`);

  test("it leaves out what they have, and tells what it narrows", () => {
    expect(told(suppose("mina", "receptionist").gains())).toEqual([
      "gained book appointment",
      "gained cancel appointment",
    ]);
    expect(told(suppose("zoe", "invoice-approver").gains())).toEqual([
      "gained approve invoice",
      "changed create invoice",
      "changed read invoice",
    ]);
  });

  test.each([
    ["mina", "charge-nurse", { type: "chart", operation: "write", object: "onc-1" }, true],
    ["mina", "charge-nurse", { type: "chart", operation: "write", object: "car-1" }, false],
    ["mina", "charge-nurse", { type: "chart", operation: "read" }, false],
    ["mina", "archivist", { type: "archive", operation: "purge" }, false],
  ])("for %s, %s meets %j: %s", (user, role, need, isMet) => {
    expect(suppose(user, role, need).meets(need) !== undefined).toBe(isMet);
  });
});
