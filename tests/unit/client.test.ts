// The client against a server that misbehaves on purpose. tests/database/sdk.test.ts has it against the real one.
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { inspect } from "node:util";
import express from "express";
import { Hono } from "hono";
import { describe, expect, onTestFinished, test } from "vitest";
import { createClient, expressGuard, honoGuard, nextGuard } from "../../lib/sdk/client";
import { ask } from "../support/policies";

async function listening(listener) {
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => (server.closeAllConnections(), void server.close()));
  return `http://127.0.0.1:${server.address().port}`;
}

const decisionOn = ({ subject }) => ({ decision: subject.id === "ann" });
const deciding = (response, { evaluations, ...single }) =>
  response.end(JSON.stringify(evaluations ? { evaluations: evaluations.map(decisionOn) } : decisionOn(single)));
const answering =
  (status, body = "", headers = {}) =>
  (response) =>
    response.writeHead(status, headers).end(body);
const hangingUp = (response) => response.destroy();

/** The server gives these answers in turn, and the last from then on. */
async function clientOf(answers, options = {}) {
  const calls = [];
  const url = await listening(async (request, response) => {
    const body = await text(request);
    calls.push({ url: request.url, headers: request.headers, body });
    (answers[calls.length - 1] ?? answers.at(-1))(response, body.startsWith("{") ? JSON.parse(body) : body);
  });
  return { access: createClient({ url, key: "a secret key", timeout: 60_000, ...options }), calls };
}

const ANN = ask("ann", "read", "doc");
const BEN = ask("ben", "read", "doc");

test("questions that are asked together go in one request, and many in several", async () => {
  const { access, calls } = await clientOf([deciding]);
  expect(await Promise.all([access.allows(ANN), access.allowsEach([BEN, ANN])])).toEqual([true, [false, true]]);
  expect(await access.allowsEach([])).toEqual([]);
  expect(calls.map(({ url }) => url)).toEqual(["/access/v1/evaluations"]);

  const many = Array.from({ length: 1500 }, (_, at) => ({
    ...(at % 3 ? ANN : BEN),
    context: { note: "간".repeat(at) },
  }));
  expect(await access.allowsEach(many)).toEqual(many.map((_, at) => at % 3 !== 0));
  expect(Math.max(...calls.map(({ body }) => Buffer.byteLength(body)))).toBeLessThan(2 ** 20);
});

test.each([
  ["a fault", answering(500, '{"decision":true}')],
  ["a page", answering(200, "<html>")],
  ["a redirect", answering(307, "", { Location: "/elsewhere" })],
  ["a decision that is no boolean", answering(200, '{"decision":"true","kind":"every"}')],
  ["too few decisions", answering(200, '{"evaluations":[{"decision":true}]}')],
  ["a closed connection", hangingUp],
  ["silence", () => {}, 20],
  ["half an answer", (response) => response.write('{"decision":true'), 20],
])("%s is an error, and neither an allow nor a denial", async (_, answer, timeout = 60_000) => {
  const { access, calls } = await clientOf([answer], { retries: 0, timeout });
  for (const call of [() => access.allows(ANN), () => access.allowsEach([ANN, ANN]), () => access.filter(ANN)])
    await expect(call()).rejects.toMatchObject({ code: "access_error", kind: "unavailable" });
  expect(calls.map(({ url }) => url)).not.toContain("/elsewhere");
});

test("a read is tried again a bounded number of times, and a refusal or a write never", async () => {
  const recovering = await clientOf([answering(503), hangingUp, deciding]);
  expect(await recovering.access.allows(ANN)).toBe(true);

  const down = await clientOf([answering(503, '"Try later."')]);
  await expect(down.access.allows(ANN)).rejects.toThrow("FA-RBAC answered 503: Try later.");
  expect(down.calls).toHaveLength(3);

  const refusing = await clientOf([answering(401), hangingUp]);
  await expect(refusing.access.allows(ANN)).rejects.toMatchObject({ kind: "refused", httpStatus: 401 });
  await expect(refusing.access.manage("DELETE /users/{id}", { path: { id: "ann" } })).rejects.toThrow(/may or may not/);
  expect(refusing.calls).toHaveLength(2);
});

test("after a write it asks for that revision, and never for an older one", async () => {
  const wrote = (revision) => answering(200, "{}", { "X-Policy-Revision": revision });
  const { access, calls } = await clientOf([wrote(3), wrote(9), wrote(8), deciding]);
  await access.manage("GET /settings");
  await access.manage("PUT /users/{id}", { path: { id: "a/b" }, query: { note: "x&y", draft: undefined } });
  await access.manage("PUT /users/{id}", { path: { id: ".." } });
  await access.allows(ANN);
  expect(calls.map(({ url, headers }) => [url, headers["x-min-revision"]])).toEqual([
    ["/api/v1/settings", undefined],
    ["/api/v1/users/a%2Fb?note=x%26y", undefined],
    ["/api/v1/users/=..", "9"],
    ["/access/v1/evaluation", "9"],
  ]);
  await expect(access.manage("DELETE /users/{id}", { path: { id: undefined } })).rejects.toThrow("path.id must be");
});

test("what JSON would lose is not lost", async () => {
  const { access, calls } = await clientOf([deciding]);
  await access.allows({ ...ANN, context: { session: undefined, count: 7n } });
  expect(JSON.parse(calls[0].body).context).toEqual({ session: null, count: 7 });
  for (const value of [NaN, Infinity, new Date("never"), 2n ** 60n])
    await expect(access.allows({ ...ANN, context: { value } })).rejects.toMatchObject({ kind: "refused" });
});

test("bad settings fail at once, and a client does not print its key", () => {
  const sound = { url: "http://127.0.0.1:1", key: "a secret key" };
  for (const [name, value] of Object.entries({ url: "localhost:3000", key: undefined, timeout: 0, retries: -1 }))
    expect(() => createClient({ ...sound, [name]: value })).toThrow(`${name} must be`);
  expect(inspect(createClient(sound), { depth: 9, showHidden: true })).not.toContain("secret");
});

describe.each(
  Object.entries({
    async Express(access, describeRequest, options) {
      const app = express().get("/", expressGuard(access, describeRequest, options), (_, response) =>
        response.send("in"),
      );
      const url = await listening(app);
      return () => fetch(url);
    },
    async Hono(access, describeRequest, options) {
      const app = new Hono().get("/", honoGuard(access, describeRequest, options), (context) => context.text("in"));
      return () => app.onError((_, context) => context.text("fault", 500)).request("/");
    },
    async Next(access, describeRequest, options) {
      const handler = nextGuard(access, describeRequest, () => new Response("in"), options);
      return () => handler(new Request("http://127.0.0.1/"), {}).catch(() => new Response("fault", { status: 500 }));
    },
  }),
)("the guard for %s", (_, guarded) => {
  test.each([
    ["lets an allowed request in", deciding, () => ANN, 200, 0],
    ["answers 403 to a denial", deciding, async () => BEN, 403, 0],
    ["answers 403 where nobody asks", deciding, () => undefined, 403, 0],
    ["answers 503 where it cannot ask", hangingUp, () => ANN, 503, 1],
    ["answers 500 to its own bad key", answering(401), () => ANN, 500, 1],
    ["leaves the application's fault to the framework", deciding, () => Promise.reject(new Error("Oh")), 500, 0],
  ])("%s", async (_, answer, describeRequest, status, errorsHeard) => {
    const errors = [];
    const { access } = await clientOf([answer], { retries: 0 });
    const response = await (await guarded(access, describeRequest, { onError: (error) => errors.push(error) }))();
    expect([response.status, errors.length]).toEqual([status, errorsHeard]);
    expect((await response.text()) === "in").toBe(status === 200);
  });
});

test("Express is not let go on by a rejection that is no error", async () => {
  const { access } = await clientOf([deciding]);
  const guard = expressGuard(access, () => Promise.reject(undefined));
  const url = await listening(express().get("/", guard, (_, response) => response.send("in")));
  expect((await fetch(url)).status).toBe(500);
});
