import pg from "pg";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { apartFromRequest, forRequest } from "../../lib/store/request-scope";
import { signedIn } from "../support/console-client";
import { assign, eventually, serverBehindFaults, SHOP } from "../support/fault-scenes";
import { storeAt } from "../support/installations";
import { API_KEY, load, newDatabase, sql, startServer } from "../support/processes";

/** Makes every read of a table wait, as a search of a very large one would. */
async function stall(url, table) {
  const blocker = new pg.Client(url);
  await blocker.connect();
  onTestFinished(() => blocker.end());
  await blocker.query(`BEGIN; LOCK TABLE "${table}"`);
  const waitingReads = `SELECT 1 FROM pg_stat_activity
    WHERE datname = current_database() AND wait_event_type = 'Lock' AND query ILIKE 'SELECT%'`;
  return {
    expectWaiting: (count) => eventually(async () => expect((await sql(url, waitingReads)).rowCount).toBe(count)),
    release: () => blocker.query("COMMIT"),
  };
}

let url, server;

beforeAll(async () => {
  url = await newDatabase();
  server = await startServer({ DATABASE_URL: `${url}&search_timeout=3600` });
  await load(server, SHOP);
});
afterAll(() => server.stop());

test("a dozen slow searches leave room for sign-ins and writes, and are cancelled when their clients leave", async () => {
  const stalled = await stall(url, "DecisionRecord");
  const leaving = new AbortController();
  const options = { headers: { Authorization: `Bearer ${API_KEY}` }, signal: leaving.signal };
  for (let index = 0; index < 12; index++)
    fetch(`${server.origin}/api/v1/decisions?user=u${index}`, options).catch(() => undefined);
  await stalled.expectWaiting(4);

  expect((await (await signedIn(server)).page("/users")).status).toBe(200);
  expect((await assign(server, "u1")).status).toBe(200);
  await stalled.expectWaiting(4);

  leaving.abort();
  await stalled.expectWaiting(0);
  await stalled.release();
  expect((await server.call("GET", "/api/v1/decisions")).status).toBe(200);
  expect(server.output.stderr).not.toContain("A request failed");
});

test("the API and the console say that a search took too long, or that the database is away", async () => {
  const { server: hasty, network } = await serverBehindFaults(`${url}&search_timeout=0.5`);
  const browser = await signedIn(hasty);
  const stalled = await stall(url, "DecisionRecord");

  const { status, headers, json } = await hasty.call("GET", "/api/v1/decisions");
  expect({ status, retryAfter: headers.get("retry-after") }).toEqual({ status: 503, retryAfter: null });
  expect(json).toMatchObject({ code: "timed_out", detail: expect.stringMatching(/more than 0.5 seconds.*Narrow it/) });
  expect(await browser.page("/decisions")).toMatchObject({ status: 503, text: expect.stringContaining("timed_out") });
  await stalled.expectWaiting(0);

  network.cut();
  expect((await browser.page("/users")).status).toBe(503);
  await eventually(async () => {
    const page = await hasty.call("GET", "/users", undefined, { Accept: "text/html" });
    expect(page).toMatchObject({ status: 503, text: expect.stringContaining("The database cannot be reached") });
  });
  network.mend();
  await eventually(async () => expect((await browser.page("/users")).status).toBe(200));
});

test("a search that is still waiting for its turn never starts", async () => {
  const database = await newDatabase();
  const { searches } = await storeAt(database);
  await sql(database, "CREATE SEQUENCE starts");
  const stalled = await stall(database, "Draft");
  const staying = { signal: new AbortController().signal };
  const running = Array.from({ length: 4 }, () => forRequest(staying, async () => await searches.draft.count()));
  await stalled.expectWaiting(4);

  const leaving = new AbortController();
  const start = async () => await searches.$queryRaw`SELECT nextval('starts')::int AS number`;
  const waiting = forRequest({ signal: leaving.signal }, start);
  setImmediate(() => leaving.abort());
  await expect(waiting).rejects.toMatchObject({ kind: "cancelled" });
  await stalled.release();
  expect(await Promise.all(running)).toEqual([0, 0, 0, 0]);
  expect(await forRequest(staying, start)).toEqual([{ number: 1 }]);
});

test("only a request's own searches are stopped: not other reads, transactions or shared work", async () => {
  const database = await newDatabase();
  const { db, searches } = await storeAt(`${database}&search_timeout=0.2`);
  const stalled = await stall(database, "Draft");
  const leaving = new AbortController();
  const [search, ...others] = forRequest({ signal: leaving.signal }, () => [
    searches.draft.count().catch(({ details }) => details.code),
    db.draft.count().then(Number),
    db.$transaction((transaction) => transaction.draft.count()),
    apartFromRequest(async () => await searches.draft.count()),
  ]);

  expect(await search).toBe("timed_out");
  leaving.abort();
  await stalled.expectWaiting(3);
  await stalled.release();
  expect(await Promise.all(others)).toEqual([0, 0, 0]);
});
