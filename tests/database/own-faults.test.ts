import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { signedIn } from "../support/console-client";
import { hospitalServer } from "../support/hospital-server";
import { managing, sql } from "../support/processes";

// The database is there throughout, so trying again would not help: none of these is a 503.

const server = hospitalServer();
const api = managing(server);

let administrator;
beforeAll(async () => void (administrator = await signedIn(server)));

async function breakDatabase(damage, repair) {
  await sql(server.env.DATABASE_URL, damage);
  onTestFinished(() => sql(server.env.DATABASE_URL, repair));
}

async function expectFaultOfOurs(ask, cause) {
  const loggedBefore = server.output.stderr.length;
  const { status, text, headers } = await ask();
  expect(text).not.toMatch(cause);
  expect(text).not.toMatch(/prisma|node_modules/i);
  await expect.poll(() => server.output.stderr.slice(loggedBefore), { timeout: 30_000 }).toMatch(cause);
  expect((await server.call("GET", "/readyz")).status).toBe(200);
  expect({ status, retryAfter: headers.get("retry-after") }).toEqual({ status: 500, retryAfter: null });
}

describe("a missing table is 500, with its cause in the log alone,", () => {
  test.each([
    ["in the management API", () => api("GET", "/drafts")],
    ["in a console route", () => administrator.route("GET", "/search?kind=draft")],
    ["in a console job", () => administrator.route("POST", "/replay?draft=any")],
    ["in a view", () => administrator.route("GET", "/document?view=draft:any")],
    ["in an action", () => administrator.action("startDraft", "A draft")],
  ])("%s", async (_, ask) => {
    await breakDatabase(`ALTER TABLE "Draft" RENAME TO "Mislaid"`, `ALTER TABLE "Mislaid" RENAME TO "Draft"`);
    await expectFaultOfOurs(ask, /does not exist/);
  });
});

describe("a commit that fails is 500, and stores nothing,", () => {
  const FAILING_TRIGGER = `
    CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'a private cause'; END $$;
    CREATE TRIGGER fail BEFORE INSERT ON "LogEntry" EXECUTE FUNCTION fail()`;
  const newUser = { action: "save", kind: "user", key: ["ivy"], body: {} };

  test.each([
    ["in the management API", () => api("PUT", "/users/ivy", {})],
    ["in the console", () => administrator.confirmed("/edit", newUser)],
  ])("%s", async (_, ask) => {
    await breakDatabase(FAILING_TRIGGER, "DROP FUNCTION fail CASCADE");
    await expectFaultOfOurs(ask, /a private cause/);
    expect((await api("GET", "/users/ivy")).status).toBe(404);
  });
});
