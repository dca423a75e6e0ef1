import { expect, test } from "vitest";
import {
  assign,
  evaluate,
  eventually,
  expectSound,
  mayOrder,
  ordering,
  readiness,
  revoke,
  serverBehindFaults,
  serverWith,
  SHOP,
  shopServer,
} from "../support/fault-scenes";
import { ADMIN, newDatabase, sql } from "../support/processes";

/** One server with the shop's policy, and another that follows it through a network that can fail. */
async function twoServers(settings = {}) {
  const first = await shopServer();
  const { network, server: second } = await serverBehindFaults(first.env.DATABASE_URL, settings);
  return { first, second, network };
}

test("servers that start at once migrate once, and of exclusive assignments that race on them one wins", async () => {
  const DATABASE_URL = await newDatabase();
  const servers = await Promise.all([serverWith({ DATABASE_URL }), serverWith({ DATABASE_URL })]);
  const { rows } = await sql(DATABASE_URL, "SELECT count(*)::int FROM _prisma_migrations GROUP BY migration_name");
  expect(new Set(rows.map(({ count }) => count))).toEqual(new Set([1]));
  expect((await servers[1].call("GET", "/api/v1/accounts")).json.items).toHaveLength(1);

  await servers[0].call("PUT", "/api/v1/policy", SHOP);
  const [winners, revisions] = [{ buyer: [], approver: [] }, []];
  for (const { id } of SHOP.users.slice(0, 20)) {
    const answers = await Promise.all([assign(servers[0], id, "buyer"), assign(servers[1], id, "approver")]);
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 409]);
    winners[answers[0].status === 200 ? "buyer" : "approver"].push(id);
    revisions.push(answers.find(({ status }) => status === 200).json.revision);
  }
  expect(revisions).toEqual(revisions.map((_, index) => index + 2));
  for (const server of servers) {
    const { staticRoles } = await expectSound(server);
    for (const [role, ids] of Object.entries(winners)) expect(staticRoles[role].members ?? []).toEqual(ids.sort());
  }
});

test.each([false, true])(
  "revocations, ended sessions and revoked keys reach the other server (notices lost: %s)",
  async (losesNotices) => {
    const { first, second, network } = await twoServers();
    network.faults.losesNotices = losesNotices;
    const atRevisionOf = ({ headers }) => ({ "X-Min-Revision": headers.get("X-Policy-Revision") });
    for (let round = 0; round < 5; round++) {
      expect(await mayOrder(second, "u1", atRevisionOf(await assign(first, "u1")))).toBe(true);
      expect(await mayOrder(second, "u1", atRevisionOf(await revoke(first, "u1")))).toBe(false);
    }
    await assign(first, "u1");
    await eventually(async () => expect(await mayOrder(second, "u1")).toBe(true));

    const session = (await first.call("POST", "/api/v1/sessions", { user: "u1", roles: ["buyer"] })).json.id;
    const key = (await first.call("POST", "/api/v1/keys", { name: "shop", scopes: ["decide"] })).json;
    const withdrawals = [
      [
        `/sessions/${session}`,
        (server) => evaluate(server, ordering("u1", { session })),
        { json: { decision: false } },
      ],
      [
        `/keys/${key.id}`,
        (server) => evaluate(server, ordering("u1"), { Authorization: `Bearer ${key.token}` }),
        { status: 401 },
      ],
      ["/static-roles/buyer/members/u1", (server) => evaluate(server, ordering("u1")), { json: { decision: false } }],
    ];
    for (const [route, ask, refusal] of withdrawals) {
      for (const server of [first, second])
        await eventually(async () => expect((await ask(server)).json).toEqual({ decision: true }));
      expect((await first.call("DELETE", `/api/v1${route}`)).status).toBe(200);
      expect(await ask(first)).toMatchObject(refusal);
      await eventually(async () => expect(await ask(second)).toMatchObject(refusal));
    }
    expect(network.counts.lostNotices > 0).toBe(losesNotices);
  },
);

test("a commit of many batches, with roles that inherit later ones, reaches the other server whole and can be undone", async () => {
  const { first, second } = await twoServers();
  const roles = Array.from({ length: 600 }, (_, index) => `rank-${index}`);
  const users = Array.from({ length: 2000 }, (_, index) => ({ id: `new-${index}` }));
  const staticRoles = Object.fromEntries(roles.map((name, at) => [name, { inherits: [roles[at + 1] ?? "buyer"] }]));
  staticRoles["rank-0"].members = users.map(({ id }) => id);
  const before = await expectSound(first);

  const { revision } = (await first.call("PUT", "/api/v1/policy?merge=true", { format: 1, users, staticRoles })).json;
  expect(await mayOrder(first, "new-1999")).toBe(true);
  expect(await mayOrder(second, "new-1999", { "X-Min-Revision": String(revision) })).toBe(true);
  expect((await expectSound(second)).users).toHaveLength(SHOP.users.length + users.length);

  expect((await second.call("POST", `/api/v1/revisions/${revision}/undo`)).status).toBe(200);
  expect(await mayOrder(second, "new-1999")).toBe(false);
  expect(await expectSound(first)).toEqual(before);
});

test("a sign-in holds on both servers, and wrong passwords add up across them", async () => {
  const settings = { DATABASE_URL: await newDatabase(), NEXTAUTH_SECRET: "a secret that both servers share" };
  const servers = await Promise.all([serverWith(settings), serverWith(settings)]);
  const cookiesOf = ({ headers }) =>
    headers
      .getSetCookie()
      .map((cookie) => cookie.split(";")[0])
      .join("; ");
  async function signInThenVisit(signInAt, password) {
    const form = await servers[signInAt].call("GET", "/api/auth/csrf");
    const body = String(new URLSearchParams({ ...ADMIN, password, ...form.json }));
    const headers = { Cookie: cookiesOf(form), "Content-Type": "application/x-www-form-urlencoded" };
    const answer = await servers[signInAt].call("POST", "/api/auth/callback/credentials", body, headers);
    return (await servers[1 - signInAt].call("GET", "/api/console/document", undefined, { Cookie: cookiesOf(answer) }))
      .status;
  }
  expect(await signInThenVisit(0, ADMIN.password)).toBe(200);
  for (let attempt = 0; attempt < 5; attempt++) expect(await signInThenVisit(attempt % 2, "a wrong one")).toBe(401);
  expect(await signInThenVisit(1, ADMIN.password)).toBe(401);
});

test.each(["cut", "silence"])(
  "a server that loses the database (%s) stops deciding, then catches up by itself",
  async (fault) => {
    const { first, second, network } = await twoServers({ FA_RBAC_MAX_STALE_SECONDS: "1" });
    await assign(first, "u1");
    await eventually(async () => expect(await mayOrder(second, "u1")).toBe(true));

    network[fault]();
    const stuckWrite = assign(second, "u3");
    await revoke(first, "u1");
    await assign(first, "u2");
    await eventually(async () => expect(await readiness(second)).toBe(503));
    for (const route of ["evaluation", "evaluations", "search/action"])
      expect((await second.call("POST", `/access/v1/${route}`, ordering("u1"))).status, route).toBe(503);
    expect((await second.call("POST", "/api/v1/filters", ordering("u1"))).status).toBe(503);
    expect((await second.call("GET", "/healthz")).status).toBe(200);

    expect((await stuckWrite).status).toBe(503);
    await eventually(() => expect(second.output.stderr).toContain("Stopped deciding"));
    network.mend();
    // Its first decision afterwards already knows of the revocation.
    const decided = await eventually(async () => (await mayOrder(second, "u1")) ?? Promise.reject(new Error("503")));
    expect(decided).toBe(false);
    await eventually(async () => expect([await readiness(second), await mayOrder(second, "u2")]).toEqual([200, true]));
    await eventually(async () => expect((await assign(second, "u3")).status).toBe(200));
  },
);

test("a server whose last revision was lost in a failover stops deciding, though the number is used again", async () => {
  const before = await shopServer();
  await before.stop();
  const primary = before.env.DATABASE_URL;
  const standby = await newDatabase(`TEMPLATE ${new URL(primary).pathname.slice(1)}`);
  const [{ network, server }, other] = await Promise.all([
    serverBehindFaults(primary, { FA_RBAC_MAX_STALE_SECONDS: "1" }),
    serverWith({ DATABASE_URL: standby }),
  ]);
  const [lost, kept] = [await assign(server, "u1"), await assign(other, "u2")];
  expect(lost.json.revision).toBe(kept.json.revision);

  network.cut();
  await other.stop();
  await eventually(() => expect(server.output.stderr).toContain("Lost the database"));
  const [primaryName, standbyName] = [primary, standby].map((url) => new URL(url).pathname.slice(1));
  await sql(process.env.FA_RBAC_TEST_POSTGRES, `DROP DATABASE ${primaryName} WITH (FORCE)`);
  await sql(process.env.FA_RBAC_TEST_POSTGRES, `ALTER DATABASE ${standbyName} RENAME TO ${primaryName}`);
  network.mend();
  await eventually(() => expect(server.output.stderr).toContain("Restart the server"));
  await eventually(async () => expect((await evaluate(server, ordering("u1"))).status).toBe(503));
  expect((await assign(server, "u3")).status).toBe(503);
});
