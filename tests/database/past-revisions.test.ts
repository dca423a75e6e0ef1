import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { signedIn, withQuery } from "../support/console-client";
import { ask } from "../support/policies";
import { load, managing, startServer } from "../support/processes";

let server, api, administrator;
/** The locum's booking outlasted this revision, and has ended since. */
let revision, lastInstant, bookingEnd;

const policyWithBooking = (until) => ({
  format: 1,
  objectTypes: { chart: { operations: ["read"] } },
  users: [{ id: "locum" }],
  staticRoles: { nurse: { members: [{ user: "locum", until }], permissions: { chart: ["read"] } } },
  tests: [{ name: "booked", user: "locum", operation: "read", object: { type: "chart", id: "1" }, expect: "allow" }],
});

/** On a machine too busy to make two commits within the booking, it books for longer. */
async function bookAndMoveOn(milliseconds) {
  bookingEnd = new Date(Date.now() + milliseconds).toISOString();
  ({ revision } = await load(server, policyWithBooking(bookingEnd)));
  await api("PUT", "/users/another", {});
  const [next] = (await api("GET", "/history?limit=1")).json.items;
  lastInstant = Date.parse(next.at) - 1;
  if (lastInstant >= Date.parse(bookingEnd)) await bookAndMoveOn(milliseconds * 2);
}

beforeAll(async () => {
  server = await startServer();
  api = managing(server);
  await bookAndMoveOn(1000);
  administrator = await signedIn(server);
  await vi.waitUntil(() => Date.now() > Date.parse(bookingEnd), { timeout: 120_000 });
});
afterAll(() => server.stop());

const API_LISTS = {
  "/users/locum/permissions": (items) => items.some(({ atMost }) => atMost === "always"),
  "/users/locum/roles": (items) => items.some(({ state }) => state === "held"),
  "/static-roles/nurse/holders": (items) => items.some(({ state }) => state === "held"),
  "/object-types/chart/operations/read/users": (items) => items.some(({ atMost }) => atMost === "always"),
  "/test-results": ([{ passed }]) => passed,
};

describe.each(Object.entries(API_LISTS))("GET %s", (route, showsBooking) => {
  const isBooked = async (query) => showsBooking((await api("GET", withQuery(route, query))).json.items);

  test("judges a past revision at its last instant, and the live one now", async () => {
    expect(await isBooked({})).toBe(false);
    expect(await isBooked({ revision: revision + 1 })).toBe(false);
    expect(await isBooked({ revision })).toBe(true);
  });

  test("judges it at another instant, if one is given", async () => {
    expect(await isBooked({ revision, at: bookingEnd })).toBe(false);
    expect(await isBooked({ revision, at: "2020-01-01T00:00:00Z" })).toBe(true);
  });
});

describe("POST /simulations", () => {
  async function simulate(more = {}) {
    const { json } = await api("POST", `/simulations?revision=${revision}`, ask("locum", "read", "chart", "1", more));
    return { decision: json.decision, at: Date.parse(json.trace.at) };
  }

  test("judges a past revision at its last instant", async () => {
    expect(await simulate()).toEqual({ decision: true, at: lastInstant });
  });

  test("judges it at another instant, if one is given", async () => {
    expect(await simulate({ at: bookingEnd })).toEqual({ decision: false, at: Date.parse(bookingEnd) });
  });
});

describe("the console judges a past revision at its last instant", () => {
  const inThePast = (path) => withQuery(path, { view: `revision:${revision}` });

  test("in a report", async () => {
    const report = "/export?report=user-access&user=locum&format=json";
    const past = (await administrator.route("GET", inThePast(report))).value;
    expect(Date.parse(past.asOf)).toBe(lastInstant);
    expect(past.rows).toMatchObject([{ type: "chart", operation: "read" }]);
    expect((await administrator.route("GET", report)).value.rows).toEqual([]);
  });

  test("in the simulator, unless another is given", async () => {
    const simulation = "/simulator?user=locum&operation=read&type=chart&object=1";
    const isDenied = async (path) => (await administrator.page(path)).text.includes("no_static_role");
    expect(await isDenied(simulation)).toBe(true);
    expect(await isDenied(inThePast(simulation))).toBe(false);
    expect(await isDenied(inThePast(withQuery(simulation, { at: bookingEnd })))).toBe(true);
  });

  test("in the policy's tests", async () => {
    const tally = async (path) => /\d of \d pass/.exec((await administrator.page(path)).text)?.[0];
    expect(await tally("/tests")).toBe("0 of 1 pass");
    expect(await tally(inThePast("/tests"))).toBe("1 of 1 pass");
  });
});
