import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startIdentityProvider } from "../support/identity-provider";
import { ADMIN, managing, sql, startServer } from "../support/processes";
import { addPasswordAccount, latestEntries, newBrowser, resetPassword } from "../support/signing-in";

const REFUSED = "CredentialsSignin";

let provider;
let server;
beforeAll(async () => {
  provider = await startIdentityProvider();
});
afterAll(() => provider.stop());

function serveWith(settings) {
  beforeAll(async () => {
    server = await startServer({ ...provider.settings, ...settings });
  });
  afterAll(() => server.stop());
}

const verified = (sub, groups) => ({ sub, email: `${sub}@example.org`, email_verified: true, groups });
const tryPassword = (credentials) => newBrowser(server).withPassword(credentials);
const query = (text, values) => sql(server.env.DATABASE_URL, text, values);
const accounts = async () => (await managing(server)("GET", "/accounts?limit=200")).json.items;
const latestNote = async () => (await latestEntries(server, 1))[0].note;

/** Gives the account that the visit ends up signed in to, or its error. */
async function enter(visit, browser = newBrowser(server)) {
  const error = await browser.withProvider(provider, visit);
  const email = await browser.whoAmI();
  if (error === undefined) return (await accounts()).find((account) => account.email === email);
  expect(email).toBeUndefined();
  return error;
}

describe("beside passwords", () => {
  serveWith({
    FA_RBAC_OIDC_ADMINISTRATOR_GROUPS: "admins, root",
    FA_RBAC_OIDC_AUDITOR_GROUPS: '["CN=Audit,OU=Groups"]',
    FA_RBAC_OIDC_AUDITOR_EMAILS: "Chief@Example.net",
    FA_RBAC_OIDC_ANALYST_GROUPS: "staff",
    FA_RBAC_OIDC_ANALYST_DOMAINS: "example.net",
    FA_RBAC_OIDC_TRUST_EMAIL: "on",
  });

  test("someone promoted through the provider loses the old password, and what it had opened", async () => {
    const ada = await addPasswordAccount(server, "ada@example.org");
    const earlier = newBrowser(server);
    await earlier.withPassword(ada);
    expect(await earlier.whoAmI()).toBe(ada.email);

    expect(await enter({ idToken: verified("ada", ["admins"]) })).toMatchObject({ id: ada.id, role: "administrator" });

    expect(await earlier.whoAmI()).toBeUndefined();
    expect(await tryPassword(ada)).toBe(REFUSED);
    expect(await latestNote()).toContain("linked to single sign-on");
  });

  test("an account that release 0.1.0 linked cannot use the password that it kept", async () => {
    const ben = await addPasswordAccount(server, "ben@example.org", "administrator");
    const identity = JSON.stringify([provider.settings.FA_RBAC_OIDC_ISSUER, "ben"]);
    await query(`UPDATE "Account" SET "oidcIdentity" = $1 WHERE id = $2`, [identity, ben.id]);

    expect(await tryPassword(ben)).toBe(REFUSED);
    expect(await enter({ idToken: verified("ben", ["root"]) })).toMatchObject({ id: ben.id, role: "administrator" });
  });

  test("the command line lets a linked administrator back in, until the provider refuses them", async () => {
    await enter({ idToken: verified("cyd", ["admins"]) });
    const recovery = await resetPassword(server, "cyd@example.org");
    const browser = newBrowser(server);
    expect(await browser.withPassword(recovery)).toBeUndefined();
    expect(await latestNote()).toContain("With a recovery password");

    expect(await enter({ idToken: verified("cyd", []) })).toBe("no_role");

    expect(await browser.whoAmI()).toBeUndefined();
    expect(await tryPassword(recovery)).toBe(REFUSED);
  });

  test("group names may hold commas in a JSON list, and commas separate them otherwise", async () => {
    expect((await enter({ idToken: verified("dee", ["CN=Audit,OU=Groups"]) })).role).toBe("auditor");
    expect((await enter({ idToken: verified("dee", ["root"]) })).role).toBe("administrator");
    expect(await enter({ idToken: verified("dee", ["CN=Audit", "admins, root"]) })).toBe("no_role");
  });

  test("a verified address or domain gives a role, and a merely trusted one does not", async () => {
    const claims = (sub, email, email_verified) => ({ idToken: { sub, email, email_verified } });
    expect((await enter(claims("chief", "CHIEF@example.NET", true))).role).toBe("auditor");
    expect((await enter(claims("eve", "eve@Example.net", true))).role).toBe("analyst");
    expect(await enter(claims("fay", "fay@example.net", undefined))).toBe("no_role");
    expect(await latestNote()).toContain("No address arrived that the provider vouches for.");
  });

  test("a placeholder gives way to the trusted address, and a changed one is logged and keeps its drafts", async () => {
    const browser = newBrowser(server);
    const first = await enter({ idToken: { sub: "gil", groups: ["staff"] } }, browser);
    expect(first.email).toMatch(/@sso\.invalid$/);
    await browser.console().action("startDraft", "Gil's draft");

    const named = await enter({ idToken: { sub: "gil", groups: ["staff"], email: "Gil@example.org", name: "Gil" } });

    expect(named).toMatchObject({ id: first.id, email: "gil@example.org", name: "Gil" });
    expect(await latestEntries(server, 2)).toMatchObject([
      { action: "sign-in", actor: "gil@example.org" },
      { action: "account.update", note: `Renamed from ${first.email} to gil@example.org.` },
    ]);
    expect((await managing(server)("GET", "/drafts")).json.items).toMatchObject([{ author: "gil@example.org" }]);
  });

  test("a name neither takes over another account, nor passes for what one was called", async () => {
    const as = (sub, email) => enter({ idToken: { sub, email, groups: ["staff"] } });
    expect(await as("hal", ADMIN.email)).toBe("email_taken");
    await as("hal", "hal@example.org");
    expect((await as("hal", ADMIN.email)).email).toBe("hal@example.org");
    expect(await latestNote()).toContain(`It is not named ${ADMIN.email}`);

    await as("hal", "harold@example.org");
    expect((await as("ivy", "hal@example.org")).email).toMatch(/@sso\.invalid$/);
    expect((await as("hal", "hal@example.org")).email).toBe("hal@example.org");
    expect(await tryPassword(ADMIN)).toBeUndefined();
  });

  test.each(["ES256", "PS256", "EdDSA", "HS256"])("an ID token signed with %s is accepted", async (alg) => {
    expect((await enter({ idToken: verified("jo", ["staff"]), alg })).email).toBe("jo@example.org");
  });

  test.each([
    ["is unsigned, though the provider advertises that", { alg: "none" }, 'algorithm is \\"none\\"'],
    ["has an algorithm that is not advertised", { alg: "RS512" }, 'algorithm is \\"RS512\\"'],
    ["is signed with another key", { alg: "ES256", forged: "idToken" }, "failed to validate JWT signature"],
    ["answers another request", { alg: "ES256", nonce: "another" }, "nonce mismatch"],
    ["comes back with another state", { callback: { state: "another" } }, "state mismatch"],
  ])("an ID token is refused if it %s", async (_, visit, cause) => {
    expect(await enter({ idToken: verified("jo", ["staff"]), ...visit })).toBe("OAuthCallback");
    await expect.poll(() => server.output.stderr).toContain(cause);
  });

  test("the provider's clock may be a few seconds ahead", async () => {
    const nbf = Math.floor(Date.now() / 1000) + 8;
    expect((await enter({ idToken: { ...verified("jo", ["staff"]), nbf } })).role).toBe("analyst");
  });

  test("a userinfo failure blocks only an ID token that does not settle the role, and demotes nobody", async () => {
    expect((await enter({ idToken: verified("kim", ["staff"]), userinfoStatus: 500 })).role).toBe("analyst");

    const browser = newBrowser(server);
    const idToken = { sub: "lou", email: "lou@example.net", email_verified: true };
    expect((await enter({ idToken, userinfo: { groups: ["admins"] } }, browser)).role).toBe("administrator");
    expect(await enter({ idToken, userinfoStatus: 503 })).toBe("incomplete");
    expect(await latestNote()).toContain("Userinfo failed: expected 200 OK, got: 503");
    expect(await browser.whoAmI()).toBe("lou@example.net");
    expect(await enter({ idToken, userinfo: { sub: "another", groups: ["admins"] } })).toBe("incomplete");
  });

  test("a refusal logs the names of the claims, and none of their values", async () => {
    const visit = { idToken: verified("max", ["a-private-group"]), userinfo: { phone_number: "555-0100" } };
    expect(await enter(visit)).toBe("no_role");

    const note = await latestNote();
    expect(note).toContain("The ID token had aud, email, email_verified, exp, groups, iat, iss, nonce and sub.");
    expect(note).toContain("Userinfo had phone_number and sub.");
    await expect.poll(() => server.output.stderr).toContain("Userinfo had phone_number and sub.");
    expect(note + server.output.stderr).not.toMatch(/a-private-group|555-0100|eyJ/);
  });

  test("a refusal names Entra's group overage", async () => {
    expect(await enter({ idToken: { sub: "ned", _claim_names: { groups: "src1" } } })).toBe("group_overage");
    expect(await latestNote()).toContain("Entra ID reports a group overage");
  });

  test("the provider's own error is logged, from the redirect and from the token endpoint", async () => {
    await enter({ callback: { error: "access_denied", error_description: "Not assigned.\r\nTrace: 7" } });
    await enter({ tokenError: { error: "invalid_client", error_description: "The secret has expired." } });
    await expect.poll(() => server.output.stderr).toContain("invalid_client (The secret has expired.)");
    expect(server.output.stderr).toContain("access_denied (Not assigned. Trace: 7)");
  });

  test("claims of 120,000 accents are dealt with at once", async () => {
    const accents = `a${"\u0301".repeat(60_000)}${"\u0316".repeat(60_000)}`;
    const started = performance.now();
    const idToken = {
      sub: "oz",
      groups: ["staff"],
      email: `${accents}@example.org`,
      email_verified: true,
      name: accents,
    };
    expect((await enter({ idToken })).email).toMatch(/@sso\.invalid$/);
    expect(await enter({ idToken: { ...idToken, sub: accents } })).toBe("bad_subject");
    expect(performance.now() - started).toBeLessThan(20_000);
  });

  test("one person's refusals get ten entries", async () => {
    for (let attempt = 0; attempt < 12; attempt++) await enter({ idToken: verified("pat", []) });
    const entries = await query(`SELECT note FROM "LogEntry" WHERE note LIKE 'The subject "pat"%' ORDER BY sequence`);
    expect(entries.rows).toHaveLength(10);
    expect(entries.rows.at(-1).note).toContain("only counted");
  });
});

describe("with password sign-in off, and roles in the access token", () => {
  serveWith({
    FA_RBAC_PASSWORD_SIGN_IN: "off",
    FA_RBAC_OIDC_GROUPS_CLAIM: "realm_access.roles",
    FA_RBAC_OIDC_NAMING_CLAIM: "preferred_username",
    FA_RBAC_OIDC_ADMINISTRATOR_GROUPS: "admins",
    FA_RBAC_OIDC_ANALYST_GROUPS: "staff",
  });
  const holding = (sub, role) => ({
    idToken: { sub, preferred_username: `${sub}@example.org` },
    accessToken: { realm_access: { roles: [role] } },
  });

  test("the server refuses a right password, and the page asks for none", async () => {
    expect(await tryPassword(ADMIN)).toBe(REFUSED);
    expect(await latestNote()).toContain("Password sign-in is off.");
    const { text } = await newBrowser(server).console().page("/sign-in");
    expect(text).toContain("Password sign-in is off.");
    expect(text).not.toContain('type="password"');
  });

  test("a recovery password works for a day, and changing it does not make it last", async () => {
    const { password } = await resetPassword(server, ADMIN.email);
    const browser = newBrowser(server);
    expect(await browser.withPassword({ ...ADMIN, password })).toBeUndefined();
    expect((await browser.console().page("/accounts")).text).toContain("A recovery password until");
    expect((await browser.console().action("changeOwnPassword", password, ADMIN.password)).status).toBe(200);
    expect(await tryPassword(ADMIN)).toBeUndefined();

    await query(`UPDATE "Account" SET "recoveryEndsAt" = "recoveryEndsAt" - interval '24 hours'`);

    expect(await tryPassword(ADMIN)).toBe(REFUSED);
    expect((await browser.console().action("changeOwnPassword", ADMIN.password, password)).status).toBe(422);
  });

  test("roles are read from the access token, and the naming claim names the account", async () => {
    const account = await enter({ ...holding("ada", "admins"), alg: "ES256" });
    expect(account).toMatchObject({ email: "ada@example.org", role: "administrator" });
  });

  test.each([
    ["is signed with another key", { forged: "accessToken" }, {}],
    ["is unsigned", { accessTokenAlg: "none" }, {}],
    ["is about someone else", {}, { sub: "ada" }],
    ["is for another client", {}, { azp: "another", aud: "console" }],
    ["names no client", {}, { azp: undefined }],
    ["is from another issuer", {}, { iss: "https://another.invalid" }],
    ["has expired", {}, { exp: 1 }],
  ])("an access token gives no role if it %s", async (_, visit, claims) => {
    const { idToken, accessToken } = holding("ben", "admins");
    expect(await enter({ idToken, accessToken: { ...accessToken, ...claims }, ...visit })).toBe("no_role");
    expect(await latestNote()).toContain("The access token was not used");
  });

  test("the last administrator, once demoted at the provider, is signed out but can be recovered", async () => {
    const browser = newBrowser(server);
    await enter(holding("ada", "admins"), browser);
    const { id } = (await accounts()).find(({ email }) => email === ADMIN.email);
    await managing(server)("DELETE", `/accounts/${id}`);

    expect(await enter(holding("ada", "staff"))).toBe("no_administrator");

    expect(await browser.whoAmI()).toBeUndefined();
    expect(await tryPassword(await resetPassword(server, "ada@example.org"))).toBeUndefined();
    expect(await accounts()).toMatchObject([{ email: "ada@example.org", role: "administrator" }]);
  });

  test("with no account yet, the set-up page makes none, and single sign-on makes the first", async () => {
    await query(`DELETE FROM "Account"`);
    const visitor = newBrowser(server).console();
    expect((await visitor.page("/setup")).text).toContain("Start with single sign-on");
    const { problem } = await visitor.action("completeSetup", "token", "Cyd", "cyd@example.org", ADMIN.password);
    expect(problem.detail).toContain("Password sign-in is off.");
    expect((await enter(holding("cyd", "admins"))).role).toBe("administrator");
  });
});
