import pg from "pg";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { inHashingTurn, isHashingQueueFull } from "../../lib/auth/hashing-queue";
import { logRefusal, MOST_ENTRIES_A_DAY } from "../../lib/auth/refusal-log";
import { signIn } from "../../lib/auth/sign-in";
import { MOST_THROTTLE_ROWS } from "../../lib/auth/throttle";
import { createAccount } from "../../lib/operations/credentials/create-account";
import { resetPassword } from "../../lib/operations/credentials/reset-password";
import { openContext } from "../support/in-process";
import { ADMIN, sql, startServer } from "../support/processes";
import { addPasswordAccount, latestEntries, newBrowser } from "../support/signing-in";

const REFUSED = "CredentialsSignin";
const LOG_LOCK = 72707370;

describe("on a server", () => {
  let server;
  const query = async (text, values) => (await sql(server.env.DATABASE_URL, text, values)).rows;
  const from = (address) => newBrowser(server, { "X-Forwarded-For": address });
  const throttleRows = async () => (await query(`SELECT key FROM "SignInThrottle"`)).length;

  beforeAll(async () => {
    server = await startServer({ FA_RBAC_TRUSTED_PROXIES: "1" });
  });
  beforeEach(() => query(`DELETE FROM "SignInThrottle"`));
  afterAll(() => server.stop());

  /** Makes a change after the request's password has been found right, and before it gets to write. */
  async function overtaking(request, change, accountId) {
    await query(`DELETE FROM "SignInThrottle"`);
    const writer = new pg.Client(server.env.DATABASE_URL);
    await writer.connect();
    await writer.query(`BEGIN; SELECT pg_advisory_xact_lock(${LOG_LOCK})`);
    const outcome = request();
    // A right password has its attempt given back.
    const forgiven = () => query(`SELECT key FROM "SignInThrottle" WHERE attempts = 0`);
    await expect.poll(forgiven, { timeout: 30_000 }).not.toEqual([]);
    await writer.query(change, [accountId]);
    await writer.query("COMMIT").finally(() => writer.end());
    return outcome;
  }

  const NEW_PASSWORD = `UPDATE "Account" SET "passwordHash" = 'another' WHERE id = $1`;

  test.each([
    ["given another password", NEW_PASSWORD],
    ["disabled", `UPDATE "Account" SET disabled = true WHERE id = $1`],
    ["deleted", `DELETE FROM "Account" WHERE id = $1`],
    ["linked", `UPDATE "Account" SET "oidcIdentity" = id WHERE id = $1`],
  ])("a sign-in is not opened if the account is %s meanwhile", async (_, change) => {
    const account = await addPasswordAccount(server, `${crypto.randomUUID()}@example.org`);
    expect(await overtaking(() => newBrowser(server).withPassword(account), change, account.id)).toBe(REFUSED);
    expect(await query(`SELECT id FROM "SignIn" WHERE "accountId" = $1`, [account.id])).toEqual([]);
  });

  test("changing one's own password does not overwrite a reset that came meanwhile", async () => {
    const account = await addPasswordAccount(server, "reset@example.org");
    const browser = newBrowser(server);
    await browser.withPassword(account);
    const change = () => browser.console().action("changeOwnPassword", account.password, "a password to stay in");

    expect((await overtaking(change, NEW_PASSWORD, account.id)).status).toBe(422);

    const stored = await query(`SELECT "passwordHash" FROM "Account" WHERE id = $1`, [account.id]);
    expect(stored).toEqual([{ passwordHash: "another" }]);
  });

  test("refusals past the first ten are counted, and the count is logged as it grows and when the day ends", async () => {
    const account = await addPasswordAccount(server, "besieged@example.org");
    const wrong = { ...account, password: "not the password" };
    // Of each address's eleven attempts, five are checked and the rest are throttled.
    for (const address of ["192.0.2.1", "192.0.2.2", "192.0.2.3"])
      for (let attempt = 0; attempt < 11; attempt++) await from(address).withPassword(wrong);

    const entries = await latestEntries(server, 50);
    expect(entries.filter(({ actor }) => actor === account.email)).toHaveLength(10);
    expect(entries[0]).toMatchObject({ action: "sign-in.refusals", note: expect.stringContaining("So far, 10 ") });

    await query(`UPDATE "SignInThrottle" SET "resetsAt" = "resetsAt" - interval '24 hours'`);
    expect(await newBrowser(server).withPassword(account)).toBeUndefined();
    expect((await latestEntries(server, 2))[1].note).toContain("23 sign-ins were refused without an entry");
  });

  test("attempts on a throttled account add no rows, wherever they come from", async () => {
    const guess = { email: "nobody@example.org", password: "a guess" };
    await from("192.0.2.1").withPassword(guess);
    await query(`UPDATE "SignInThrottle" SET attempts = 50`);
    const rowsBefore = await throttleRows();

    for (let host = 2; host < 7; host++) expect(await from(`192.0.2.${host}`).withPassword(guess)).toBe("throttled");

    expect(await throttleRows()).toBe(rowsBefore);
  });

  test("the addresses of one IPv6 network count as one", async () => {
    const account = await addPasswordAccount(server, "six@example.org");
    const guess = { ...account, password: "a guess" };
    for (let host = 1; host <= 5; host++) await from(`2001:db8::${host}`).withPassword(guess);
    expect(await from("2001:db8::6").withPassword(account)).toBe("throttled");
    expect(await from("2001:db8:0:1::6").withPassword(account)).toBeUndefined();
  });

  test("a full throttle table takes no more rows, and lets no attempt through uncounted", async () => {
    const fill = `INSERT INTO "SignInThrottle" SELECT key, 1, now() + interval '1 day' FROM generate_series(1, $1) key`;
    await query(fill, [MOST_THROTTLE_ROWS]);
    for (let host = 1; host <= 3; host++) expect(await from(`192.0.2.${host}`).withPassword(ADMIN)).toBe("busy");
    // The one more is the count of refusals.
    expect(await throttleRows()).toBe(MOST_THROTTLE_ROWS + 1);
  });
});

describe("in process", () => {
  let context;
  const attempt = (credentials) => signIn(context.store.db, "passwords", { address: "192.0.2.1", ...credentials });

  beforeAll(async () => {
    context = await openContext();
    await createAccount(context, { ...ADMIN, role: "administrator" });
  });
  afterAll(() => context.store.close());

  // Two kinds of accent in the wrong order, which is the normaliser's worst case.
  const ACCENTS = `a${"\u0301".repeat(60_000)}${"\u0316".repeat(60_000)}`;
  const create = (fields) => createAccount(context, { ...ADMIN, email: "new@example.org", role: "analyst", ...fields });

  test.each([
    ["a sign-in's address", () => attempt({ ...ADMIN, email: ACCENTS }), "refused"],
    ["a sign-in's password", () => attempt({ ...ADMIN, password: ACCENTS }), "refused"],
    ["a new account's address", () => create({ email: `${ACCENTS}@example.org` }), "Enter an email address"],
    ["a new account's name", () => create({ name: ACCENTS }), "254 characters at most"],
    ["a new password", () => create({ password: ACCENTS }), "1024 characters at most"],
    ["the address of a reset", () => resetPassword(context, { email: ACCENTS }), "There is no account"],
  ])("120,000 accents as %s are refused at once", async (_, send, refusal) => {
    const before = process.cpuUsage();
    expect(await send().catch((error) => error.message)).toContain(refusal);
    expect(process.cpuUsage(before).user / 1000).toBeLessThan(1000);
  });

  test("two passwords are hashed at a time, and sign-ins are turned away while too many wait", async () => {
    let release;
    const held = new Promise((resolve) => (release = resolve));
    let started = 0;
    async function hold() {
      started++;
      await held;
    }
    const turns = Array.from({ length: 66 }, () => inHashingTurn(hold));

    expect(await attempt(ADMIN)).toBe("busy");
    expect(started).toBe(2);

    release();
    await Promise.all(turns);
    expect(isHashingQueueFull()).toBe(false);
    expect(await attempt(ADMIN)).toHaveProperty("signInId");
  });

  test("refusals of ever new people get a day's allowance of entries, and leave the other method its own", async () => {
    const { db } = context.store;
    const refuse = (method, person) =>
      logRefusal(db, { method, person, label: method, note: "", address: "192.0.2.1" });
    const entriesBy = (actor) => db.logEntry.count({ where: { actor } });

    for (let wave = 0; wave < 15; wave++)
      await Promise.all(Array.from({ length: 10 }, () => refuse("single sign-on", crypto.randomUUID())));
    await refuse("password", "ada");

    expect(await entriesBy("single sign-on")).toBe(MOST_ENTRIES_A_DAY.method);
    expect(await entriesBy("password")).toBe(1);
    expect(await db.signInThrottle.count()).toBeLessThan(MOST_ENTRIES_A_DAY.method + 10);
  });
});
