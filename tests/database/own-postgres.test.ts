import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test } from "vitest";
import { reachDatabase } from "../../lib/server/storage";
import { connect, rowWriter } from "../../lib/store/connect";
import { withLogLock } from "../../lib/store/locks";
import { assign, eventually, expectSound, mayOrder, shopServer } from "../support/fault-scenes";
import { asNewRole, databaseOf, inSchema, runOn, schemasWithTables, storeAt } from "../support/installations";
import { SMALL_HOSPITAL } from "../support/policies";
import { managing, newDatabase, scratchFolder, sql } from "../support/processes";
import { poolerBefore } from "../support/transaction-pooler";

const ODD_SCHEMA = `Our "access", it's $1\\.é`;
const UNUSUAL_SETTINGS = {
  DateStyle: "SQL, DMY",
  TimeZone: "Asia/Kathmandu",
  IntervalStyle: "sql_standard",
  extra_float_digits: "-5",
  bytea_output: "escape",
  client_encoding: "LATIN1",
  standard_conforming_strings: "off",
  array_nulls: "off",
  default_transaction_isolation: "serializable",
};
const TIME_LIMITS = ["statement", "lock", "idle_in_transaction_session", "transaction", "idle_session"];
const ROUTES = [
  ["directly", async (url) => url],
  ["through a pooler", poolerBefore],
];

async function databaseWith(settings) {
  const url = await newDatabase();
  const statements = Object.entries(settings).map(
    ([name, value]) => `ALTER DATABASE ${databaseOf(url)} SET ${name} = '${value}'`,
  );
  await sql(process.env.FA_RBAC_TEST_POSTGRES, statements.join(";"));
  return url;
}

async function connected(url) {
  const client = await connect(url);
  onTestFinished(() => client.end());
  return client;
}

describe.each(ROUTES)("reached %s", (_, route) => {
  test("a server works in an oddly named schema of a database with unusual settings, and is backed up", async () => {
    const database = await databaseWith(UNUSUAL_SETTINGS);
    const url = await route(database);
    const server = await shopServer({ DATABASE_URL: inSchema(url, ODD_SCHEMA) });
    const api = managing(server);
    const period = { from: "2020-03-04T05:06:07Z", until: "2099-01-02T03:04:05Z" };
    expect((await api("PUT", "/static-roles/buyer/members/u1", period)).status).toBe(200);
    expect((await api("PUT", "/users/u1", { name: "김 \\ Zoë" })).status).toBe(200);
    expect(await mayOrder(server, "u1")).toBe(true);
    await eventually(async () => expect((await api("GET", "/decisions?user=u1")).json.items).toHaveLength(1));
    const [logged] = (await api("GET", "/decisions")).json.items;
    expect(Math.abs(Date.parse(logged.at) - Date.now())).toBeLessThan(600_000);
    const policy = await expectSound(server);
    expect(await schemasWithTables(database)).toEqual([ODD_SCHEMA]);

    const file = path.join(scratchFolder(), "backup");
    expect(await runOn(inSchema(url, ODD_SCHEMA), "backup", file)).toMatchObject({ code: 0 });
    expect(await runOn(inSchema(url, "copy"), "restore", file)).toMatchObject({ code: 0 });
    expect((await api("DELETE", "/users/u2")).status).toBe(200);
    expect(JSON.parse((await runOn(inSchema(url, "copy"), "export", "--json")).stdout)).toEqual(policy);
  });

  test("every kind of connection has the settings that the store expects", async () => {
    const url = inSchema(await route(await databaseWith(UNUSUAL_SETTINGS)), "ours");
    const { db } = await storeAt(url);
    const writer = rowWriter(url);
    onTestFinished(writer.end);
    const probe = `SELECT concat_ws('|', current_schema(), current_setting('transaction_isolation'), $1::text,
      '2020-03-04 05:06Z'::timestamptz, '1 day'::interval, 0.1234567890123::float8, 'a'::bytea, length('\\n'),
      ('{NULL}'::text[])[1] IS NULL) AS seen`;
    const expected = [{ seen: "ours|read committed|김|2020-03-04 05:06:00+00|1 day|0.1234567890123|\\x61|2|t" }];

    await expect(db.$queryRawUnsafe("SELECT 1 / 0")).rejects.toThrow(/division by zero/);
    expect(await db.$queryRawUnsafe(probe, "김")).toEqual(expected);
    expect(await db.$transaction((transaction) => transaction.$queryRawUnsafe(probe, "김"))).toEqual(expected);
    expect((await writer.$executeRawUnsafe(probe, "김")).rows).toEqual(expected);
    expect((await (await connected(url)).query(probe, ["김"])).rows).toEqual(expected);
  });

  test("the database's time limits do not end a slow commit", async () => {
    const limits = Object.fromEntries(TIME_LIMITS.map((name) => [`${name}_timeout`, "400ms"]));
    const { db } = await storeAt(await route(await databaseWith(limits)));
    const slowCommit = withLogLock(db, async (transaction) => {
      await transaction.$executeRaw`SELECT pg_sleep(0.5)`;
      await sleep(500);
      return transaction.logEntry.count();
    });
    expect(await slowCommit).toBe(0);
  });
});

test("a time limit in the URL stands", async () => {
  const client = await connected(`${await newDatabase()}&statement_timeout=5000`);
  expect((await client.query("SHOW statement_timeout")).rows).toEqual([{ statement_timeout: "5s" }]);
});

test("changes to one session take turns where the default isolation is serializable", async () => {
  const server = await shopServer({
    DATABASE_URL: await databaseWith({ default_transaction_isolation: "serializable" }),
  });
  await assign(server, "u1");
  const { id } = (await managing(server)("POST", "/sessions", { user: "u1", roles: [] })).json;
  const changes = Array.from({ length: 8 }, () => managing(server)("PUT", `/sessions/${id}/roles/buyer`));
  expect((await Promise.all(changes)).map(({ status }) => status)).toEqual(Array(8).fill(200));
});

describe("a schema in the URL", () => {
  test("gives way, with a warning, to tables that are in public already, unless it is strict", async () => {
    const url = await newDatabase();
    await runOn(url, "import", SMALL_HOSPITAL);
    await sql(url, "CREATE SCHEMA named");

    const kept = await runOn(inSchema(url, "named"), "export");
    expect(kept.stdout).toContain("mina");
    expect(kept.stderr).toMatch(/^Warning: .*"named".*tables are in "public".*strict_schema=true.*\n$/);
    expect(await schemasWithTables(url)).toEqual(["public"]);

    await storeAt((await reachDatabase({ databaseUrl: `${inSchema(url, "named")}&strict_schema=true` })).url);
    const separate = await runOn(inSchema(url, "named"), "export");
    expect(separate).toMatchObject({ code: 0, stderr: "", stdout: expect.not.stringContaining("mina") });
  });

  test("does not give way to another role's installation, and says which rights it lacks", async () => {
    const database = await newDatabase();
    await storeAt(database);
    const { role, url } = await asNewRole(database);
    const open = async () => storeAt((await reachDatabase({ databaseUrl: inSchema(url, "mine") })).url);

    await expect(open()).rejects.toThrow(/Cannot create the schema "mine": permission denied.*Create it/);
    await sql(database, "CREATE SCHEMA mine");
    await expect(open()).rejects.toThrow(/needs USAGE and CREATE on the schema "mine"/);
    await sql(database, `ALTER SCHEMA mine OWNER TO ${role}`);
    await open();
    expect(await schemasWithTables(database)).toEqual(["mine", "public"]);
  });

  test("is suggested where another program has one of our names", async () => {
    const url = await newDatabase();
    await sql(url, `CREATE TABLE "User" (id int)`);
    await expect(storeAt(url)).rejects.toThrow(/"User" already exists.*schema=NAME/);
  });

  test.each(["x".repeat(64), "pg_mine", "$user", "a\0b"])("is refused as %j", async (schema) => {
    await expect(connect(inSchema(process.env.FA_RBAC_TEST_POSTGRES, schema))).rejects.toThrow(/names the schema/);
  });
});

describe("a password", () => {
  const roleWith = (...password) => asNewRole(process.env.FA_RBAC_TEST_POSTGRES, ...password);

  test.each([
    "hush#quiet",
    "hush/quiet",
    "hush?quiet",
    "hush%abquiet",
    "hush%41quiet",
    "4711#hush",
    "4711/hush",
    "4711?hush=quiet",
    "a@hush/quiet",
    "a@hush#quiet",
  ])("%s is not shown, is told how to be written, and then works", async (password) => {
    const { message } = await connect((await roleWith(password)).url).catch((error) => error);
    expect(message).toMatch(/^[^\n]*write # as %23[^\n]*$/);
    expect(message.replace(/role_\w+|127.0.0.1:\d+/g, "")).not.toMatch(/hush|quiet|4711/);
    await connected((await roleWith(password, encodeURIComponent(password))).url);
  });

  test.each(["hush@quiet", "100%sure", "two words"])("%s works as it is", async (password) => {
    const { role, url } = await roleWith(password);
    expect((await (await connected(url)).query("SELECT current_user::text AS role")).rows).toEqual([{ role }]);
  });

  test("with a # stops the server with one line", async () => {
    const { code, stderr } = await runOn((await roleWith("hush#quiet")).url, "serve");
    expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringMatching(/^DATABASE_URL .*%23.*\n$/) });
  });
});
