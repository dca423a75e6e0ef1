import { describe, expect, test } from "vitest";
import { changeOf } from "../../lib/policy/changes";
import { findRole } from "../../lib/policy/model";
import { settleChanges } from "../../lib/policy/settle";
import { compile } from "../../lib/sdk/engine";
import { ask, engineOf, MONDAY, SMALL_HOSPITAL, textOf, thrownBy } from "../support/policies";

const hospital = () => engineOf(textOf(SMALL_HOSPITAL));
const inside = { context: { ip: "10.1.2.3" } };

describe("the library", () => {
  const engine = compile(textOf(SMALL_HOSPITAL));
  const request = ask("mina", "read", "chart", "onc-1", inside);

  test("decides at an instant given as text, as a Date or as a number", () => {
    for (const at of ["2026-03-02T10:00:00-05:00", new Date(MONDAY), MONDAY])
      expect(engine.decide(request, { at })).toStrictEqual({ decision: true });
    expect(engine.decide(request, { at: MONDAY, activeRoles: [] })).toStrictEqual({
      decision: false,
      context: { reason: "no_static_role" },
    });
  });

  test("takes no instant or roles from the request itself", () => {
    expect(
      engine.allows({ ...ask("007", "read", "handbook"), at: "2026-03-02T15:00:00Z" }, { at: "2027-01-01T00:00:00Z" }),
    ).toBe(false);
    expect(engine.allows({ ...ask("cleo", "create", "invoice"), activeRoles: ["invoice-clerk"] })).toBe(false);
  });

  test.each([
    [null, undefined, /must be a JSON object/],
    [
      { ...request, subject: { type: "user", id: 7 }, action: {} },
      undefined,
      /subject\.id must be a string, not 7\. action\.name is missing/,
    ],
    [{ ...request, context: [] }, undefined, /context must be an object/],
    [request, { at: "Monday" }, /at must be/],
    [request, { activeRoles: "nurse" }, /activeRoles must be/],
  ])("denies what is malformed, and says why (%#)", (malformed, options, message) => {
    expect(engine.allows(malformed, options)).toBe(false);
    expect(engine.explain(malformed, options)).toEqual({
      decision: false,
      context: { error: { status: 400, message: expect.stringMatching(message) } },
    });
  });

  test("throws one error that lists every problem", () => {
    expect(
      thrownBy(() => compile({ format: 1, user: [], staticRoles: { a: { inherits: ["b"] } } })).problems.map(
        ({ path }) => path,
      ),
    ).toEqual(["user", "staticRoles.a.inherits[0]"]);
  });

  test("does not follow later edits to the document that it was given", () => {
    const document = {
      format: 1,
      attributes: { user: { tags: "list" } },
      objectTypes: { t: { operations: ["do"] } },
      users: [{ id: "u", attributes: { tags: [] } }],
    };
    const compiled = compile({
      ...document,
      staticRoles: { r: { rule: '"a" in user.tags', permissions: { t: ["do"] } } },
    });
    document.users[0].attributes.tags.push("a");
    expect(compiled.allows(ask("u", "do", "t"))).toBe(false);
  });
});

describe("sessions", () => {
  const session = { id: "s1", user: "cleo", roles: ["invoice-clerk"] };
  const reasonFor = (user, named, circumstances = { session }) =>
    hospital().decide(ask(user, "create", "invoice", "1", { context: { session: named } }), circumstances).context
      ?.reason;

  test("a live session brings its roles", () => expect(reasonFor("cleo", "s1")).toBeUndefined());
  test("another user's session is none", () => expect(reasonFor("dara", "s1")).toBe("no_session"));
  test.each([null, "", 7, ["s1"], "s2", undefined])("%j names no session, even beside activeRoles", (named) => {
    expect(reasonFor("cleo", named, { session, activeRoles: ["invoice-clerk"] })).toBe("no_session");
  });
});

test("a delegation is not passed on, and ends with the lender's own role", () => {
  const until = "2030-01-01T00:00:00Z";
  const engine = engineOf({
    format: 1,
    objectTypes: { t: { operations: ["do"] } },
    users: [{ id: "a" }, { id: "b" }, { id: "c" }],
    staticRoles: {
      r: { delegable: true, permissions: { t: ["do"] }, members: [{ user: "a", until: "2027-01-01T00:00:00Z" }] },
    },
    delegations: [
      { role: "r", by: "a", to: "b", until },
      { role: "r", by: "b", to: "c", until },
    ],
  });
  const allowedAt = (at) =>
    ["a", "b", "c"].filter((user) => engine.allows(ask(user, "do", "t"), { at: Date.parse(at) }));
  expect(allowedAt("2026-12-31T23:59:59.999Z")).toEqual(["a", "b"]);
  expect(allowedAt("2027-01-01T00:00:00Z")).toEqual([]);
  expect(allowedAt("2026-06-01T00:00:00Z")).toEqual(["a", "b"]);
});

describe("hierarchies 10,000 deep", () => {
  const chain = (top, bottom) =>
    Object.fromEntries(
      Array.from({ length: 10_000 }, (_, level) => [
        `r${level}`,
        level === 9999 ? bottom : { inherits: [`r${level + 1}`], ...(level === 0 && top) },
      ]),
    );
  const roles = chain({ members: ["u"] }, { permissions: { t: ["do"] } });
  const document = {
    format: 1,
    objectTypes: { t: { operations: ["do"] } },
    users: [{ id: "u" }],
    staticRoles: roles,
    dynamicRoles: roles,
    objectRoles: roles,
  };

  test("are decided and explained", () => {
    const { decision, trace } = engineOf(document).explain(ask("u", "do", "t"));
    expect(decision).toBe(true);
    for (const layer of Object.values(trace.layers)) expect(layer.roles[0].path).toHaveLength(10_000);
    expect(trace.layers.dynamic.omitted).toBe(9950);
  });

  test("have their cycles found", () => {
    expect(thrownBy(() => engineOf({ format: 1, staticRoles: chain({}, { inherits: ["r0"] }) })).message).toMatch(
      /r9999 → r0 → r1 .* more\) → r9998 → r9999/,
    );
  });
});

describe("the trace", () => {
  test("shows every failing layer, not only the first", () => {
    const { context, trace } = hospital().explain(ask("mina", "write", "chart", "car-1"));
    expect(context.reason).toBe("no_static_role");
    expect(trace.steps.filter(({ outcome }) => outcome === "failed").map(({ step }) => step)).toEqual([
      "3b",
      "3c",
      "4",
      "6",
    ]);
    expect(trace.layers.static.roles.find(({ name }) => name === "charge-nurse")).toMatchObject({
      state: "not_held",
      grounds: [
        { kind: "rule", holds: false },
        { kind: "delegated", by: "noah", holds: false },
      ],
    });
  });

  test("names the constraint that suspends a role, and the path to each of its roles", () => {
    expect(hospital().explain(ask("remy", "write", "prescription")).trace.layers.static.roles[0]).toMatchObject({
      name: "doctor",
      state: "suspended",
      path: ["doctor", "prescriber"],
      suspendedBy: [{ constraint: "prescribe-or-dispense", paths: [["dispenser"], ["doctor", "prescriber"]] }],
    });
  });

  test("marks each override, and each value that was dropped", () => {
    const request = ask("dara", "approve", "invoice", "inv-1");
    request.resource.properties = { amount: 5, createdBy: "x" };
    expect(
      hospital()
        .explain(request)
        .trace.attributes.filter(({ scope }) => scope === "object"),
    ).toMatchObject([
      { name: "amount", source: "override", value: 5, stored: 900 },
      { name: "createdBy", source: "dropped", value: "x", stored: "paul" },
    ]);
  });
});

describe("settling changes", () => {
  test("refuses to delete what is still referred to, and leaves the policy as it was", () => {
    const { policy } = hospital();
    const { message } = thrownBy(() =>
      settleChanges(policy, [changeOf("role", findRole(policy, "static", "prescriber"), undefined)]),
    );
    expect(message).toMatch(/In static role "doctor"[^]*In constraint "prescribe-or-dispense"/);
    expect(policy).toEqual(hospital().policy);
  });

  test("stores the guard that a role implies, which then outlives the role", () => {
    const engine = hospital();
    const role = {
      ...findRole(engine.policy, "dynamic", "office-approval"),
      name: "new",
      permissions: { handbook: ["read"] },
    };
    engine.apply(settleChanges(engine.policy, [changeOf("role", undefined, role)]));
    engine.apply(settleChanges(engine.policy, [changeOf("role", role, undefined)]));
    expect(engine.decide(ask("mina", "read", "handbook", "1", inside)).context.reason).toBe("no_dynamic_role");
  });
});
