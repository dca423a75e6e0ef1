import { beforeAll, afterAll, beforeEach, expect, test } from "vitest";
import { API_KEY, load, managing, startServer } from "../support/processes";
import { metricOf } from "../support/stalls";

const names = (prefix, amount) => Array.from({ length: amount }, (_, index) => `${prefix}${index}`);
const USERS = names("u", 3000);

/** Its rule compares every pair of two lists, so each decision takes as long as the caller likes. */
const POLICY = {
  format: 1,
  attributes: { context: { left: "list", right: "list" } },
  objectTypes: { doc: { operations: ["read"] } },
  users: USERS.map((id) => ({ id })),
  staticRoles: { reader: { permissions: { doc: ["read"] }, members: USERS } },
  dynamicRoles: {
    apart: {
      everyone: true,
      permissions: { doc: ["read"] },
      rule: "context.left.all(a, context.right.all(b, a != b))",
    },
  },
};

const reading = (listLength) => ({
  subject: { type: "user", id: "u1" },
  action: { name: "read" },
  resource: { type: "doc", id: "1" },
  context: { left: names("l", listLength), right: names("r", listLength) },
});
const batchOf = (items, listLength) => ({ ...reading(listLength), evaluations: Array(items).fill({}) });

let server;
beforeAll(async () => (server = await startServer({ FA_RBAC_DECISION_LOG: "off" })));
beforeEach(() => load(server, POLICY).then(() => {}));
afterAll(() => server.stop());

const post = (path, body) => server.call("POST", `/access/v1/${path}`, body);
const decisionsSoFar = () => metricOf(server, 'decisions_total{outcome="allowed"}');

test.each([
  ["batch", "evaluations", batchOf(10_000, 200)],
  ["search", "search/subject", reading(200)],
])("a slow %s holds up no other decision, and counts for nothing if it is abandoned", async (_, path, body) => {
  await post("evaluation", reading(1));
  const before = await decisionsSoFar();
  const leaving = new AbortController();
  let hasEnded = false;
  const slow = fetch(`${server.origin}/access/v1/${path}`, {
    method: "POST",
    headers: { Authorization: `Bearer ${API_KEY}`, "Content-Type": "application/json" },
    body: JSON.stringify(body),
    signal: leaving.signal,
  }).finally(() => (hasEnded = true));

  for (let asked = 0; asked < 20; asked++)
    expect((await post("evaluations", batchOf(2, 1))).text).toBe(
      '{"evaluations":[{"decision":true},{"decision":true}]}',
    );
  expect(hasEnded).toBe(false);
  leaving.abort();
  await expect(slow).rejects.toThrow();
  expect(await decisionsSoFar()).toBe(before + 40);
});

/** Takes u1's role away and gives it back, over and over, until the request is answered. */
async function amidChanges(path, body) {
  const holdsAt = new Map([[await metricOf(server, "policy_revision"), true]]);
  let answer;
  const answering = post(path, body).then((answered) => (answer = answered));
  for (let holds = false; !answer; holds = !holds) {
    const { json } = await managing(server)(holds ? "PUT" : "DELETE", "/static-roles/reader/members/u1");
    holdsAt.set(json.revision, holds);
  }
  await answering;
  return { json: answer.json, holds: holdsAt.get(Number(answer.headers.get("x-policy-revision"))) };
}

test("a batch that pauses sees one revision, the one that it names, and each item has its own budget", async () => {
  const others = names("u", 300).map((id) => ({ subject: { type: "user", id } }));
  const evaluations = others.flatMap((other) => [{}, other]);
  const { json, holds } = await amidChanges("evaluations", { ...reading(200), evaluations });
  const expected = others.flatMap(({ subject }) => [holds, subject.id === "u1" ? holds : true]);
  expect(json.evaluations.map(({ decision }) => decision)).toEqual(expected);
});

test("a search that pauses sees one revision, the one that it names", async () => {
  const { json, holds } = await amidChanges("search/subject", reading(80));
  expect(json.results.map(({ id }) => id)).toEqual(USERS.filter((id) => holds || id !== "u1").sort());
});

test("a long answer arrives whole", async () => {
  const { json } = await post("evaluations?explain=trace", batchOf(300, 1));
  expect(json.evaluations).toHaveLength(300);
  expect(json.evaluations.at(-1)).toEqual(json.evaluations[0]);
});
