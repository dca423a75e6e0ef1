import { createHash } from "node:crypto";
import { readdirSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { newDatabase, runCommand, scratchFolder, sql, startServer } from "../support/processes";
import { breakingChanges } from "../support/release/breaking-changes";
import { missingFields } from "../support/release/fields";
import { bringToPresent, buildAsReleased, migrationSql, RELEASES } from "../support/release/fixture";
import { signsIn } from "../support/release/sign-in";

const run = (url, ...args) => runCommand(args, { env: { DATABASE_URL: url, FA_RBAC_DATA_DIR: scratchFolder() } });

async function serve(url) {
  await bringToPresent(url);
  // With no administrator in the settings, every account is the fixture's own.
  return startServer({ DATABASE_URL: url, FA_RBAC_ADMIN_EMAIL: undefined, FA_RBAC_ADMIN_PASSWORD: undefined });
}

/** Repeats a request that the release answered. The answer may have gained fields, unless it was kept `exactly`. */
async function expectReleasedAnswer(server, { name, request, status, exactly, values, fields }) {
  const answer = await server.call(request.method, request.route, request.body, request.headers);
  expect(answer.status, `${name}: ${answer.text}`).toBe(status);
  if (exactly) expect(answer.json, name).toEqual(exactly);
  if (values) expect(answer.json, name).toMatchObject(values);
  if (fields) expect(missingFields(fields, answer.json), name).toEqual([]);
}

describe.each(RELEASES)("$name", (release) => {
  const { headHash, accounts, keys, reads, writes } = release.answers;

  async function restoredDatabase() {
    const url = await newDatabase();
    const restore = await run(url, "restore", release.backup);
    expect(restore.code, restore.stderr).toBe(0);
    return url;
  }

  async function expectIntactLog(url) {
    const verification = await run(url, "audit", "verify", "--head", headHash);
    expect(verification.code, verification.stdout + verification.stderr).toBe(0);
  }

  test("its migrations are unedited", () => {
    for (const [name, checksum] of Object.entries(release.migrations))
      expect(createHash("sha256").update(migrationSql(name)).digest("hex"), name).toBe(checksum);
  });

  test("its backup restores whole, and verifies", async () => {
    const url = await restoredDatabase();

    for (const { table, rows } of release.tables) {
      expect(rows.length, `The fixture has rows of ${table}`).toBeGreaterThan(0);
      const backedUp = rows.map((row) => JSON.parse(row));
      // Columns may have been added since.
      const columns = Object.keys(backedUp[0]).map((column) => `"${column}"`);
      const restored = await sql(url, `SELECT to_json(kept) AS row FROM (SELECT ${columns} FROM "${table}") kept`);
      const restoredRows = restored.rows.map(({ row }) => row);
      expect(restoredRows, table).toHaveLength(backedUp.length);
      expect(restoredRows, table).toEqual(expect.arrayContaining(backedUp));
    }
    await expectIntactLog(url);
  });

  test("its database is upgraded when the server starts", async () => {
    const url = await newDatabase();
    await buildAsReleased(url, release);

    const server = await serve(url);
    onTestFinished(() => server.stop());

    const applied = await sql(url, `SELECT migration_name AS name FROM "_prisma_migrations" ORDER BY 1`);
    const migrations = readdirSync("prisma/migrations").filter((name) => /^\d/.test(name));
    expect(applied.rows.map(({ name }) => name)).toEqual(migrations.sort());
    for (const exchange of writes) await expectReleasedAnswer(server, exchange);
    await expectIntactLog(url);
  });

  describe("restored and only read", () => {
    let server;
    beforeAll(async () => {
      server = await serve(await restoredDatabase());
    });
    afterAll(() => server?.stop());

    test("nothing has gone from the OpenAPI description", async () => {
      const current = await server.call("GET", "/api/v1/openapi.json");
      expect(breakingChanges(release.description, current.json)).toEqual([]);
    });

    for (const exchange of reads)
      test(`it answers as it did: ${exchange.name}`, () => expectReleasedAnswer(server, exchange));
  });

  describe("restored and used", () => {
    let server;
    beforeAll(async () => {
      server = await serve(await restoredDatabase());
    });
    afterAll(() => server?.stop());

    // One test, because each step builds on the one before.
    test("it decides in old sessions, undoes old revisions and publishes old drafts as it did", async () => {
      for (const exchange of writes) await expectReleasedAnswer(server, exchange);
      await expectIntactLog(server.env.DATABASE_URL);
    });

    test.each(["administrator", "auditor", "analyst"])("the %s signs in", async (role) => {
      expect(await signsIn(server, accounts[role])).toBe(true);
    });

    test("a disabled account and a wrong password are refused", async () => {
      expect(await signsIn(server, accounts.disabled)).toBe(false);
      expect(await signsIn(server, { ...accounts.auditor, password: accounts.analyst.password })).toBe(false);
    });

    test.each([
      ["decide", { decide: 200, read: 403, administer: 403 }],
      ["read", { decide: 403, read: 200, administer: 403 }],
      ["administer", { decide: 403, read: 403, administer: 200 }],
      ["expiring", { decide: 200, read: 200, administer: 403 }],
      ["revoked", { decide: 401, read: 401, administer: 401 }],
    ])("the %s key opens what it did", async (name, statuses) => {
      const withKey = { Authorization: `Bearer ${keys[name]}` };
      const statusOf = async (method, route, body) => (await server.call(method, route, body, withKey)).status;

      expect({
        decide: await statusOf("GET", "/api/v1/sessions"),
        read: await statusOf("GET", "/api/v1/policy"),
        administer: await statusOf("PUT", "/api/v1/users/someone?dryRun=true", {}),
      }).toEqual(statuses);
    });
  });
});
