import path from "node:path";
import { Webhook } from "standardwebhooks";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { testMessage } from "../../lib/webhooks/message";
import { send } from "../../lib/webhooks/send";
import { runOn } from "../support/installations";
import { SMALL_HOSPITAL, textOf } from "../support/policies";
import { load, managing, newDatabase, scratchFolder, sql, startServer } from "../support/processes";
import { poolerBefore } from "../support/transaction-pooler";
import { startReceiver } from "../support/webhook-receiver";

let server, database;
const api = (...call) => managing(server)(...call);

beforeAll(async () => {
  server = await startServer();
  database = server.env.DATABASE_URL;
  await load(server, textOf(SMALL_HOSPITAL));
});
afterAll(() => server.stop());

const eventually = (read) => expect.poll(read, { timeout: 60_000, interval: 20 });
const hang = () => undefined;
const addUser = () => api("PUT", `/users/${crypto.randomUUID()}`, {});
const history = async () => (await api("GET", "/history?limit=1000")).json.items.reverse();

/** A receiver, and a webhook to it that ends with the test. */
async function hook({ answer, events, query = "" } = {}) {
  const receiver = await startReceiver(answer);
  const { status, json } = await api("POST", "/webhooks", { url: receiver.url + query, events });
  expect(status).toBe(201);
  const route = `/webhooks/${json.id}`;
  const state = async () => (await api("GET", route)).json;
  const { cursor: start } = await state();
  onTestFinished(async () => {
    await api("DELETE", route);
    receiver.close();
  });
  return Object.assign(receiver, json, {
    route,
    state,
    caughtUp: () => eventually(async () => (await state()).behind).toBe(0),
    failure: async () => (await state()).failure,
    logged: async () => (await history()).map(({ sequence }) => sequence).filter((sequence) => sequence > start),
  });
}

const verify = (secret, { body, headers }) => new Webhook(secret).verify(body, headers);

test("every entry arrives once, in order and signed, whoever wrote it, and with no secret", async () => {
  const siem = await hook({ query: "?token=of-the-receiver" });
  const reader = (await api("POST", "/keys", { name: "Reader", scopes: ["read"] })).json;
  const { revision } = (await api("PUT", "/users/007", { name: "Locum", disabled: true })).json;
  await runOn(database, "import", SMALL_HOSPITAL);
  await siem.caughtUp();

  expect(siem.sequences()).toEqual(await siem.logged());
  expect(siem.messages.map((message) => verify(siem.secret, message))).toMatchObject([
    { type: "key.created", data: { revision: null, actor: "API key FA_RBAC_API_KEY" } },
    { type: "policy.changed", text: expect.stringContaining('disabled user "007"'), data: { revision } },
    { type: "policy.changed", timestamp: (await history()).at(-1).at, data: { actor: "command line" } },
  ]);
  expect(siem.messages[0].path).toBe("/hook?token=of-the-receiver");

  const { secret } = (await api("POST", `${siem.route}/secret`)).json;
  await siem.caughtUp();
  for (const either of [siem.secret, secret])
    expect(verify(either, siem.messages.at(-1)).type).toBe("webhook.secret_rotated");

  const asReader = (route) => api("GET", route, undefined, { Authorization: `Bearer ${reader.token}` });
  const read = await Promise.all(["/webhooks", siem.route, `${siem.route}/deliveries`].map(asReader));
  const logged = await sql(database, `SELECT c::text FROM "LogChange" c UNION SELECT e::text FROM "LogEntry" e`);
  const shown = JSON.stringify([read, logged.rows, siem.messages.map(({ body }) => body), server.output]);
  expect(read.map(({ status }) => status)).toEqual([200, 200, 200]);
  for (const hidden of [siem.secret, secret, reader.token, "of-the-receiver"])
    expect(shown).not.toContain(hidden.slice(-15));
});

test("a conflict is told of once, with the revision that caused it, however late it is delivered", async () => {
  const chat = await hook({ events: ["policy.conflict"] });
  await api("PUT", chat.route, { paused: true });
  const revisionOf = async (...call) => (await api("PUT", ...call)).json.revision;
  const promotion = { attributes: { position: "doctor" } };

  await api("PUT", "/static-roles/dispenser/members/noah");
  const promoted = await revisionOf("/users/noah", promotion);
  await api("PUT", "/users/noah", { ...promotion, name: "Still in conflict" });
  expect((await api("PUT", "/users/noah?renameTo=noel&confirmRename=true", promotion)).status).toBe(200);
  const constrained = await revisionOf("/constraints/apart", { roles: ["invoice-clerk", "invoice-approver"] });
  for (const name of ["apart", "prescribe-or-dispense"]) await api("DELETE", `/constraints/${name}`);
  expect(chat.messages).toEqual([]);
  await api("PUT", chat.route, { paused: false });
  await chat.caughtUp();

  const noah = { user: "noah", constraint: "prescribe-or-dispense", roles: ["dispenser", "prescriber"] };
  expect(chat.messages).toMatchObject([
    { type: "policy.conflict", data: { revision: promoted, conflicts: [noah] } },
    { text: expect.stringContaining('"cleo" has'), data: { revision: constrained, conflictCount: 1 } },
  ]);
});

test("a large import is one small message", async () => {
  const siem = await hook();
  const users = Array.from({ length: 600 }, (_, index) => ({ id: `joiner-${index}` }));
  await api("PUT", "/policy?merge=true", { format: 1, users });
  await siem.caughtUp();
  expect(siem.messages).toMatchObject([{ data: { changeCount: 600 } }]);
  expect(siem.messages[0].body.length).toBeLessThan(2000);
});

test("a failed entry is tried again under its id, holds back later ones, and is passed over only on the record", async () => {
  const elsewhere = await startReceiver();
  onTestFinished(elsewhere.close);
  const answers = [500, [307, { Location: elsewhere.url, "Retry-After": "3000" }], 410];
  const siem = await hook({ answer: () => answers.shift() ?? 200 });
  await addUser();
  await addUser();
  const [first] = await siem.logged();

  const redirected = { sequence: first, attempts: 2, reason: expect.stringMatching(/Redirects are not followed/) };
  await eventually(siem.failure).toMatchObject(redirected);
  expect(Date.parse((await siem.failure()).nextAttemptAt) - Date.now()).toBeGreaterThan(2_000_000);
  expect((await api("POST", `${siem.route}/skip`, { sequence: first + 1 })).status).toBe(409);
  await api("POST", `${siem.route}/retry`);
  await eventually(siem.state).toMatchObject({ paused: true, failure: { attempts: 3 } });
  expect(siem.sequences()).toEqual([first, first, first]);
  expect(new Set(siem.messages.map(({ headers }) => headers["webhook-id"])).size).toBe(1);

  await api("POST", `${siem.route}/skip`, { sequence: first });
  await api("PUT", siem.route, { paused: false });
  await siem.caughtUp();
  expect(siem.sequences().slice(3)).toEqual((await siem.logged()).slice(1));
  expect(siem.messages.at(-2)).toMatchObject({ type: "webhook.entry_skipped" });
  expect(await siem.failure()).toBeNull();
  const failed = (await api("GET", `${siem.route}/deliveries?delivered=false`)).json.items;
  expect(failed.map(({ status }) => status)).toEqual([410, 307, 500]);
  expect(elsewhere.messages).toEqual([]);
});

test("more hanging receivers than the pool has connections delay neither commits nor another webhook", async () => {
  const hanging = [];
  while (hanging.length < 11) hanging.push(await hook({ answer: hang, events: ["policy.*"] }));
  const healthy = await hook();
  await addUser();
  await eventually(() => hanging.every(({ messages }) => messages.length === 1)).toBe(true);
  await addUser();
  await healthy.caughtUp();

  expect(healthy.sequences()).toEqual(await healthy.logged());
  // None has run out of time yet, so nothing waited for that.
  for (const { failure } of hanging) expect(await failure()).toBeNull();
  await api("PUT", hanging[0].route, { url: healthy.url });
  await hanging[0].caughtUp();
});

test("a test is signed, and says how it went", async () => {
  const siem = await hook();
  const sendTest = async () => (await api("POST", `${siem.route}/test`)).json;
  expect(await sendTest()).toMatchObject({ delivered: true, status: 204 });
  expect(verify(siem.secret, siem.messages[0])).toMatchObject({ type: "webhook.test", data: { sequence: null } });

  await api("PUT", siem.route, { url: siem.url.replace("http:", "https:"), paused: true });
  expect(await sendTest()).toMatchObject({ delivered: false, status: null, outcome: expect.stringMatching(/TLS/) });
});

test("without the setting, even the tests' own receiver is sent nothing", async () => {
  const receiver = await startReceiver();
  onTestFinished(receiver.close);
  const { attempt } = await send({ url: receiver.url }, testMessage("ada"), { allowsPrivate: false });
  expect(attempt).toMatchObject({ delivered: false, outcome: expect.stringMatching(/not public/) });
  expect(receiver.messages).toEqual([]);
});

test("after kill -9, a server behind a pooler takes over; two servers take turns; and no entry is skipped", async () => {
  const siem = await hook({ answer: hang });
  for (let count = 0; count < 3; count++) await addUser();
  await eventually(() => siem.messages.length).toBe(1);
  await server.stop("SIGKILL");
  siem.answer = () => 200;

  const behindPooler = await startServer({ DATABASE_URL: await poolerBefore(database) });
  onTestFinished(() => behindPooler.stop());
  await eventually(() => siem.messages.length).toBe(4);
  server = await startServer({ DATABASE_URL: database });
  await siem.caughtUp();
  for (let count = 0; count < 5; count++)
    await Promise.all([addUser(), managing(behindPooler)("PUT", `/users/other-${count}`, {})]);
  await siem.caughtUp();

  const logged = await siem.logged();
  expect(siem.sequences()).toEqual([logged[0], ...logged]);
  expect(siem.messages[1].headers["webhook-id"]).toBe(siem.messages[0].headers["webhook-id"]);
});

test("a restored backup goes on from its place, with its secret", async () => {
  const siem = await hook();
  await addUser();
  await siem.caughtUp();
  siem.answer = hang;
  await addUser();
  await eventually(() => siem.messages.length).toBe(2);
  expect(await server.stop()).toMatchObject({ code: 0 });

  const file = path.join(scratchFolder(), "backup");
  await runOn(database, "backup", file);
  database = await newDatabase();
  await runOn(database, "restore", file);
  siem.answer = () => 200;
  server = await startServer({ DATABASE_URL: database });
  await siem.caughtUp();

  const [first, second] = await siem.logged();
  expect(siem.messages.map((message) => verify(siem.secret, message).data.sequence)).toEqual([first, second, second]);
  // Stopping did not wait for the hanging attempt to fail.
  expect((await api("GET", `${siem.route}/deliveries`)).json.items).toMatchObject([{ status: 200 }, { status: 204 }]);
  expect((await api("GET", "/verification")).json.problem).toBeUndefined();
});
