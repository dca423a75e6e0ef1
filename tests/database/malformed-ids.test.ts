import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { describedApi } from "../support/api-description";
import { exampleOf, fillPath } from "../support/api-examples";
import { signedIn } from "../support/console-client";
import { actionArguments, pageExample, routeExample, setScene } from "../support/console-examples";
import { SMALL_HOSPITAL, textOf } from "../support/policies";
import { restorerOf, startServer } from "../support/processes";
import { ACTIONS, CONSOLE_ROUTES, PAGES, PORTAL_ACTIONS, VIEWING_ROUTES } from "../support/who-may";

// Each call is a real one with a single part spoilt, so that the spoilt part gets as far as it can.

let server, scene, administrator;

beforeAll(async () => {
  server = await startServer();
  scene = await setScene(server);
  administrator = await signedIn(server);
});
afterAll(() => server.stop());

/** Some spoilt writes succeed, and would take away what later calls name. */
const restore = restorerOf(textOf(SMALL_HOSPITAL));
const restorePolicy = () => restore(server);
beforeEach(async () => void (await restorePolicy()));

/** A NUL, which PostgreSQL cannot store, and a byte that is not UTF-8. */
const BAD_IN_QUERY = ["%00", "%ff"];
const BAD_IN_PATH = [...BAD_IN_QUERY, "a%00b", "cut-short%e"];

/** Copies of some JSON, each with a NUL in one of its strings or keys. */
function spoiltCopiesOf(value) {
  if (typeof value === "string") return [`${value}\0`];
  if (Array.isArray(value))
    return value.flatMap((item, index) => spoiltCopiesOf(item).map((spoilt) => value.with(index, spoilt)));
  if (value?.constructor !== Object) return [];
  return Object.entries(value).flatMap(([key, item]) => {
    const others = Object.fromEntries(Object.entries(value).filter(([other]) => other !== key));
    const withSpoiltItem = spoiltCopiesOf(item).map((spoilt) => ({ ...others, [key]: spoilt }));
    return [...withSpoiltItem, { ...others, [`${key}\0`]: item }];
  });
}

function spoiltQueriesOf(query, names) {
  return BAD_IN_QUERY.flatMap((bad) =>
    names.map((name) => {
      const others = Object.entries(query).filter(([other]) => other !== name);
      const kindOfView = name === "view" ? "draft:" : "";
      return `${new URLSearchParams(others)}&${name}=${kindOfView}${bad}`;
    }),
  );
}

function optionalParametersOf(row) {
  if (row in VIEWING_ROUTES) return ["view"];
  const writesLivePolicy = CONSOLE_ROUTES[row].join() === "administrator";
  return writesLivePolicy ? ["note"] : [];
}

const isClientError = (status) => status >= 400 && status < 500;

/** Gathers the calls that were answered wrongly, so that one run shows them all. */
function tally() {
  const wrong = [];
  async function check(label, pendingReply, isRight = (status) => status < 500) {
    const { status } = await pendingReply.catch((error) => ({ status: error.message }));
    if (!isRight(status)) wrong.push(`${label} gave ${status}`);
  }
  return { wrong, check };
}

test("a page's path that cannot be read is 4xx", async () => {
  const { wrong, check } = tally();
  for (const page of Object.keys(PAGES)) {
    const segments = pageExample(page, scene).split("?")[0].split("/");
    const variablePositions = page.split("/").flatMap((part, position) => (part.startsWith("[") ? position : []));
    for (const position of variablePositions)
      for (const bad of BAD_IN_PATH) {
        const path = segments.with(position, bad).join("/");
        await check(path, administrator.page(path), isClientError);
      }
  }
  for (const path of ["/%00", "/%ff", "/users%00", "/users/mina/%00"])
    await check(path, administrator.page(path), isClientError);
  expect(wrong).toEqual([]);
});

test("no console route is 5xx for a spoilt parameter or body", async () => {
  const { wrong, check } = tally();
  for (const row of Object.keys(CONSOLE_ROUTES)) {
    await restorePolicy();
    const { method, path, query, body } = await routeExample(row, scene, administrator);
    // Writes are confirmed, since it is storing that a NUL would break.
    const send = (url, sent) =>
      method === "GET" ? administrator.route(method, url) : administrator.confirmed(url, sent);
    const realUrl = `${path}?${new URLSearchParams(query)}`;
    for (const spoilt of spoiltCopiesOf(body)) await check(`${row} ${JSON.stringify(spoilt)}`, send(realUrl, spoilt));
    const names = [...optionalParametersOf(row), ...Object.keys(query)];
    for (const spoilt of spoiltQueriesOf(query, names))
      await check(`${method} ${path}?${spoilt}`, send(`${path}?${spoilt}`, body));
  }
  expect(wrong).toEqual([]);
});

test("no kind of console edit is 5xx for a spoilt name", async () => {
  const { wrong, check } = tally();
  const edits = [
    { action: "save", kind: "user", key: ["noel"], was: ["noah"], body: {} },
    { action: "delete", kind: "object", keys: [["chart", "car-1"]] },
    { action: "assign", layer: "static", role: "archivist", users: ["paul"], period: {} },
    { action: "inherit", layer: "static", senior: "archivist", junior: "staff", present: true },
    { action: "disable", users: ["paul"], disabled: true },
    { action: "onboard", id: "noel", body: {}, roles: [{ layer: "static", name: "archivist" }] },
    { action: "offboard", users: ["paul"], removesRoles: true },
  ];
  for (const edit of edits) {
    for (const spoilt of spoiltCopiesOf(edit))
      await check(JSON.stringify(spoilt), administrator.confirmed("/edit", spoilt));
    await restorePolicy();
    await check(JSON.stringify(edit), administrator.confirmed("/edit", edit), (status) => status === 200);
  }
  expect(wrong).toEqual([]);
});

test("no action is 5xx for a spoilt argument", async () => {
  const { wrong, check } = tally();
  for (const name of Object.keys({ ...ACTIONS, ...PORTAL_ACTIONS }))
    for (const spoilt of spoiltCopiesOf(await actionArguments(name, scene, administrator)))
      await check(`${name} ${JSON.stringify(spoilt)}`, administrator.action(name, ...spoilt));
  expect(wrong).toEqual([]);
});

test("a management route is 4xx for a spoilt path, and never 5xx for a spoilt parameter or body", async () => {
  const { wrong, check } = tally();
  const { api } = scene;
  for (const route of (await describedApi(server)).routes) {
    const { name, method, path, queryNames } = route;
    await restorePolicy();
    const { url, segments, body } = await exampleOf(api, route);
    const spoiltPaths = BAD_IN_PATH.flatMap((bad) => segments.map((_, at) => fillPath(path, segments.with(at, bad))));
    for (const spoilt of spoiltPaths) await check(`${method} ${spoilt}`, api(method, spoilt, body), isClientError);
    for (const spoilt of spoiltCopiesOf(body))
      await check(`${name} ${JSON.stringify(spoilt).slice(-200)}`, api(method, url, spoilt));
    for (const spoilt of spoiltQueriesOf({}, queryNames))
      await check(`${name}?${spoilt}`, api(method, `${url}?${spoilt}`, body));
  }
  expect(wrong).toEqual([]);
});
