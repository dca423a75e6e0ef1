import { expect, test } from "vitest";
import { signedIn } from "../support/console-client";
import { assign, evaluate, eventually, mayOrder, ordering, readiness, shopServer } from "../support/fault-scenes";
import { managing, sql } from "../support/processes";
import { metricOf } from "../support/stalls";

const FAILURE = "The decision log cannot be written";

async function expectFailureShown(server, browser, cause) {
  await eventually(async () => expect(await metricOf(server, "decision_log_failing")).toBe(1));
  await eventually(() => expect(server.output.stderr).toMatch(new RegExp(`${cause}.*Cannot write the decision log`)));
  for (const path of ["/", "/decisions"])
    expect(await browser.page(path)).toMatchObject({ status: 200, text: expect.stringContaining(FAILURE) });
  const { failure } = (await managing(server)("GET", "/decision-log")).json;
  expect(failure).toMatchObject({ cause: expect.stringContaining(cause), queued: expect.any(Number) });
}

const loggedUsers = async (server) => (await managing(server)("GET", "/decisions")).json.items.map(({ user }) => user);

test("on a full disk the failure is reported, the log can be read and purged, and nothing queued is lost", async () => {
  const server = await shopServer();
  const url = server.env.DATABASE_URL;
  const browser = await signedIn(server);
  for (const user of ["u1", "u2"]) await mayOrder(server, user);
  expect(await loggedUsers(server)).toEqual(["u2", "u1"]);
  await sql(
    url,
    `UPDATE "DecisionRecord" SET at = at - interval '3 days' WHERE "userId" = 'u1';
     CREATE FUNCTION no_space() RETURNS trigger LANGUAGE plpgsql AS
       $$ BEGIN RAISE disk_full USING MESSAGE = 'No space left on device'; END $$;
     CREATE TRIGGER no_space BEFORE INSERT ON "DecisionRecord" EXECUTE FUNCTION no_space()`,
  );
  await mayOrder(server, "u3");
  await expectFailureShown(server, browser, "No space left on device");

  await managing(server)("PUT", "/decision-log", { enabled: true, retentionDays: 1 });
  await eventually(async () => expect(await loggedUsers(server)).toEqual(["u2"]));
  await sql(url, 'DROP TRIGGER no_space ON "DecisionRecord"');
  expect(await loggedUsers(server)).toEqual(["u3", "u2"]);
  expect(await metricOf(server, "decision_log_failing")).toBe(0);
  expect((await browser.page("/")).text).not.toContain(FAILURE);
});

test("on a read-only database decisions go on, by keys and sessions too, and the failure is reported", async () => {
  const server = await shopServer();
  const browser = await signedIn(server);
  await assign(server, "u1");
  const { token } = (await managing(server)("POST", "/keys", { name: "App", scopes: ["decide"] })).json;
  const session = (await managing(server)("POST", "/sessions", { user: "u1", roles: ["buyer"] })).json.id;
  const name = new URL(server.env.DATABASE_URL).pathname.slice(1);
  await sql(process.env.FA_RBAC_TEST_POSTGRES, `ALTER DATABASE ${name} SET default_transaction_read_only = on`);
  await sql(
    process.env.FA_RBAC_TEST_POSTGRES,
    "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = $1",
    [name],
  );
  await eventually(() => expect(server.output.stderr).toMatch(/"decisions".*The database is back/));

  const decide = () => evaluate(server, ordering("u1", { session }), { Authorization: `Bearer ${token}` });
  await eventually(async () => expect((await decide()).json).toEqual({ decision: true }));
  await eventually(() => expect(server.output.stderr).toMatch(/read-only.*Cannot note the last use/));
  await expectFailureShown(server, browser, "read-only");
  expect(server.output.stderr).not.toMatch(/read-only.*Lost the database/);
  expect(await readiness(server)).toBe(200);
  for (const [method, route] of [
    ["PUT", "/static-roles/buyer/members/u2"],
    ["DELETE", `/sessions/${session}`],
  ])
    expect((await managing(server)(method, route)).json).toMatchObject({
      status: 503,
      detail: expect.stringContaining("read-only"),
    });
});

test("deeply nested and very long requests break neither replay, nor the list, nor the simulator", async () => {
  const server = await shopServer();
  const manage = managing(server);
  const browser = await signedIn(server);
  await assign(server, "u1");
  const session = (await manage("POST", "/sessions", { user: "u1", roles: ["buyer"] })).json.id;
  const withNesting = (body) => JSON.stringify(body).replace('"NESTED"', "[".repeat(50_000) + "]".repeat(50_000));
  const deep = ordering("u1", { session, extra: "NESTED" });
  expect((await evaluate(server, withNesting(deep))).json).toEqual({ decision: true });
  await server.call("POST", "/access/v1/evaluations", withNesting({ evaluations: [deep] }));
  await loggedUsers(server);
  // Release 0.1.0 logged such an item without its context.
  await sql(
    server.env.DATABASE_URL,
    `INSERT INTO "DecisionRecord" (at, revision, "userId", operation, type, "objectId", request, "sessionRoles")
     VALUES (now() AT TIME ZONE 'UTC', 2, 'u1', 'order', 'invoice', '1', $1, '["buyer"]')`,
    [JSON.stringify(ordering("u1"))],
  );
  for (const id of [1, 2, 3])
    expect(await browser.page(`/simulator?decision=${id}&view=decision:${id}`)).toMatchObject({
      redirect: "/simulator",
    });
  for (let sent = 0; sent < 20; sent++) await evaluate(server, ordering("u1", { padding: "x".repeat(1_000_000) }));

  const draft = (await manage("POST", "/drafts", { name: "Without u1" })).json.id;
  await manage("DELETE", `/static-roles/buyer/members/u1?draft=${draft}`);
  expect((await manage("GET", `/drafts/${draft}/replay`)).json).toMatchObject({ total: 23, nowDenied: 23 });
  const first = (await manage("GET", "/decisions")).json;
  const second = (await manage("GET", `/decisions?cursor=${first.nextCursor}`)).json;
  expect([first.items.length, second.items.length, second.nextCursor]).toEqual([17, 6, undefined]);
});
