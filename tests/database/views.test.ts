import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { signedInAs, withQuery } from "../support/console-client";
import { pageExample, routeExample, sendExample, setScene } from "../support/console-examples";
import { startServer } from "../support/processes";
import { POLICY_PAGES, STAFF, SIMULATOR, VIEWING_ROUTES, VIEWS, VIEWS_IN_SIMULATOR } from "../support/who-may";

let server, scene;
const clients = {};

beforeAll(async () => {
  server = await startServer();
  scene = await setScene(server);
  for (const role of STAFF) clients[role] = await signedInAs(server, role);
});
afterAll(() => server.stop());

const mayOpen = (role, kind, place) => (SIMULATOR.includes(place) ? VIEWS_IN_SIMULATOR : VIEWS)[kind].includes(role);

/** The two ways to name a view, each as the client that asks and what it adds to the URL. */
const waysToName = (view, client) => [
  { way: "parameter", client, query: { view } },
  { way: "cookie", client: client.withViewCookie(view), query: {} },
];

/** Pages are slow to draw, so of those that are allowed these stand for the rest. Every refusal is tried. */
const SAMPLE_PAGES = ["/users/[id]", "/simulator"];

const USERS_ONLY_IN = { live: [], draft: ["joiner"], revision: ["leaver"], at: ["leaver"], decision: ["leaver"] };

describe.each(STAFF)("an %s", (role) => {
  describe.each(Object.keys(VIEWS))("who names the view %s", (kind) => {
    test("gets the pages that the table allows, and is sent away from the rest", async () => {
      const wrong = [];
      for (const page of Object.keys(POLICY_PAGES)) {
        const isAllowed = mayOpen(role, kind, page);
        if (isAllowed && !SAMPLE_PAGES.includes(page)) continue;
        for (const { way, client, query } of waysToName(scene.views[kind], clients[role])) {
          const { status, redirect } = await client.page(withQuery(pageExample(page, scene), query));
          const answer = redirect ?? status;
          if (answer !== (isAllowed ? 200 : "/not-allowed")) wrong.push(`${page} by ${way} gave ${answer}`);
        }
      }
      expect(wrong).toEqual([]);
    });

    test("gets the routes that the table allows, and 403 from the rest", async () => {
      const wrong = [];
      for (const [row, allowed] of Object.entries(VIEWING_ROUTES)) {
        const expected = allowed.includes(role) && mayOpen(role, kind, row) ? 200 : 403;
        const example = await routeExample(row, scene, clients[role]);
        for (const { way, client, query } of waysToName(scene.views[kind], clients[role])) {
          const { status } = await sendExample(client, example, query);
          if (status !== expected) wrong.push(`${row} by ${way} gave ${status}`);
        }
      }
      expect(wrong).toEqual([]);
    });

    test("compares it, on either side, only if the table allows", async () => {
      const view = scene.views[kind];
      const asEarlier = await clients[role].route("POST", withQuery("/compare", { earlier: view, later: "live" }));
      const asLater = await clients[role].route("POST", withQuery("/compare", { earlier: "live", later: view }));
      const expected = VIEWS[kind].includes(role) ? 200 : 403;
      expect([asEarlier.status, asLater.status]).toEqual([expected, expected]);
    });

    if (VIEWS[kind].includes(role))
      test("downloads that very policy", async () => {
        for (const { way, client, query } of waysToName(scene.views[kind], clients[role])) {
          const { value } = await client.route("GET", withQuery("/document?format=json", query));
          const telltales = value.users.map(({ id }) => id).filter((id) => ["joiner", "leaver"].includes(id));
          expect(telltales, way).toEqual(USERS_ONLY_IN[kind]);
        }
      });
  });
});

test("an analyst follows a logged decision into the simulator, and sees the policy of its time", async () => {
  const view = scene.views.decision;
  const opened = await clients.analyst.page(withQuery("/simulator", { view, decision: view.split(":")[1] }));
  expect(opened.redirect).toBe("/simulator");

  const simulation = "/simulator?user=leaver&operation=read&type=handbook&object=main";
  expect((await clients.analyst.page(simulation)).text).toContain("unknown_user");
  const inThePast = await clients.analyst.page(withQuery(simulation, { view }));
  expect(inThePast.status).toBe(200);
  expect(inThePast.text).not.toContain("unknown_user");
});

test("a forbidden view in the cookie does not lock an analyst out", async () => {
  const analyst = clients.analyst.withViewCookie(scene.views.revision);
  expect((await analyst.page("/not-allowed")).status).toBe(200);
  expect((await analyst.page("/users?view=live")).status).toBe(200);
});

test("an analyst is not told which revisions exist", async () => {
  expect((await clients.analyst.route("GET", "/document?view=revision:999")).status).toBe(403);
});

test("a route is 404 for a view that does not exist", async () => {
  const discarded = await scene.newDraft();
  await scene.api("DELETE", `/drafts/${discarded}`);
  const wrong = [];
  for (const view of ["revision:999", "decision:999", `draft:${discarded}`]) {
    for (const row of Object.keys(VIEWING_ROUTES)) {
      const example = await routeExample(row, scene, clients.administrator);
      for (const { way, client, query } of waysToName(view, clients.administrator)) {
        const { status } = await sendExample(client, example, query);
        if (status !== 404) wrong.push(`${row} with ${view} by ${way} gave ${status}`);
      }
    }
    const compared = await clients.administrator.route("POST", withQuery("/compare", { earlier: view }));
    if (compared.status !== 404) wrong.push(`POST /compare with ${view} gave ${compared.status}`);
  }
  expect(wrong).toEqual([]);
});
