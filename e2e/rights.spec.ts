import { freePort } from "../lib/store/embedded/launch";
import { consoleClient, signedIn } from "../tests/support/console-client";
import { listActions, listPages, listRoutes } from "../tests/support/console-contents";
import {
  actionArguments,
  OWN_USER,
  pageExample,
  routeExample,
  sendExample,
  setScene,
} from "../tests/support/console-examples";
import { ADMIN, managing } from "../tests/support/processes";
import {
  ACTIONS,
  BEFORE_SIGN_IN,
  CONSOLE_ROUTES,
  PAGE_BEHIND_EDITOR,
  PAGES,
  PORTAL_ACTIONS,
  ROLES,
} from "../tests/support/who-may";
import { addAccount, expect, open, serveSignedIn, signIn, test } from "./support/console";
import { button, field, heading } from "./support/controls";

test("the table of who may do what has every page, route and action, and no others", () => {
  const routes = Object.keys(CONSOLE_ROUTES).map((row) => row.split("?")[0].replace(" ", " /api/console"));
  const actions = listActions().map(({ name }) => name);
  expect(new Set(listPages())).toEqual(new Set([...Object.keys(PAGES), ...BEFORE_SIGN_IN.pages]));
  expect(new Set(listRoutes())).toEqual(new Set([...routes, ...BEFORE_SIGN_IN.routes]));
  expect(actions.sort()).toEqual([...Object.keys({ ...ACTIONS, ...PORTAL_ACTIONS }), ...BEFORE_SIGN_IN.actions].sort());
});

/** Makes a real call of every row of the table. Each must succeed, or be refused in just this way. */
async function expectRightsOf(role, client, scene, refusal) {
  for (const [page, allowed] of Object.entries(PAGES)) {
    const { status, redirect } = await client.page(pageExample(page, scene));
    expect.soft(redirect ?? status, page).toBe(allowed.includes(role) ? 200 : refusal.redirectFrom(page));
  }
  for (const [row, allowed] of Object.entries(CONSOLE_ROUTES)) {
    const { status, problem } = await sendExample(client, await routeExample(row, scene, client));
    expect.soft(status, `${row} ${problem?.detail ?? ""}`).toBe(allowed.includes(role) ? 200 : refusal.status);
  }
  await expectActionsOf(role, ACTIONS, client, scene, refusal);
}

async function expectActionsOf(role, actions, client, scene, refusal) {
  for (const [name, allowed] of Object.entries(actions)) {
    const { status, problem } = await client.action(name, ...(await actionArguments(name, scene, client)));
    expect.soft(status, `${name} ${problem?.detail ?? ""}`).toBe(allowed.includes(role) ? 200 : refusal.status);
  }
}

test("without a sign-in, every page, route and action is refused", async ({ serve }) => {
  const server = await serve();
  const scene = await setScene(server);
  await expectRightsOf("nobody", consoleClient(server), scene, { status: 401, redirectFrom: () => "/sign-in" });
  await expectActionsOf("nobody", PORTAL_ACTIONS, consoleClient(server), scene, { status: 401 });
});

for (const role of ROLES) {
  test(`the ${role} role may do all that the table says, and is refused the rest`, async ({ page, serve }) => {
    const server = await serve();
    const scene = await setScene(server);
    const account = await addAccount(server, role, OWN_USER);
    // The example of a hand-over needs this role, and would otherwise make it in the middle.
    await scene.api("PUT", "/static-roles/group%2FPorters", {});
    const revisionBefore = await scene.revision();
    const redirectFrom = (path) =>
      role === "member" ? "/portal" : pageExample(PAGE_BEHIND_EDITOR[path] ?? "/not-allowed", scene);
    const client = await signedIn(server, account);

    await expectRightsOf(role, client, scene, { status: 403, redirectFrom });
    const hasChangedLivePolicy = (await scene.revision()) !== revisionBefore;
    expect(hasChangedLivePolicy).toBe(role === "administrator");
    await expectActionsOf(role, PORTAL_ACTIONS, client, scene, { status: 403 });
    if (role === "member") return;

    await signIn(page, server, account);
    await open(page, server, "/users/mina");
    await expect(heading(page)).toHaveText("Mina Park");
    await expect(button(page, "Edit")).toHaveCount(role === "administrator" ? 1 : 0);
    await open(page, server, "/history");
    await expect(page).toHaveURL(PAGES["/history"].includes(role) ? /history/ : /not-allowed/);
  });
}

test("a post from another site is refused, and a demoted or disabled account loses its rights at once", async ({
  serve,
}) => {
  const server = await serve();
  const account = await addAccount(server, "administrator");
  const client = await signedIn(server, account);
  const newUser = { action: "save", kind: "user", key: ["intruder"], was: null, body: {} };
  const edit = async (headers = {}) => (await client.route("POST", "/edit", newUser, headers)).status;
  expect([await edit({ Origin: "https://elsewhere.example" }), await edit()]).toEqual([403, 200]);
  await managing(server)("PUT", `/accounts/${account.id}`, { role: "auditor" });
  expect(await edit()).toBe(403);
  await managing(server)("PUT", `/accounts/${account.id}`, { disabled: true });
  expect(await edit()).toBe(401);
});

test("an account is made, changes its password, and is throttled after wrong ones", async ({ page, serve }) => {
  const server = await serveSignedIn({ page, serve });
  const email = "new@example.org";
  async function tryPassword(password) {
    await open(page, server, "/password");
    await field(page, "Email").fill(email);
    await field(page, "Password").fill(password);
    await button(page, "Sign in").click();
  }
  await open(page, server, "/accounts");
  await button(page, "New account").click();
  await field(page, "Email").fill(email);
  await field(page, "First password").fill(ADMIN.password);
  await button(page, "Save").click();
  await expect(page.getByRole("row", { name: email })).toBeVisible();
  await page.getByRole("button", { name: /Administrator/ }).click();
  await page.getByRole("menuitem", { name: "Sign out" }).click();
  await expect(page).toHaveURL(/sign-in/);

  await tryPassword(ADMIN.password);
  await field(page, "Current password").fill(ADMIN.password);
  await field(page, "New password").fill("another password");
  await button(page, "Change the password").click();
  await expect(page.getByText("Your password is changed.")).toBeVisible();
  await page.context().clearCookies();
  for (let attempt = 0; attempt < 5; attempt++) {
    await tryPassword(ADMIN.password);
    await expect(page.getByText(/password is wrong/)).toBeVisible();
  }
  await tryPassword("another password");
  await expect(page.getByText(/Too many attempts/)).toBeVisible();
});

test("behind a TLS proxy, the cookie is secure and the log has the client's address", async ({ serve }) => {
  const PORT = String(await freePort());
  const server = await serve({ PORT, FA_RBAC_PUBLIC_URL: `https://127.0.0.1:${PORT}`, FA_RBAC_TRUSTED_PROXIES: "1" });
  const proxied = { "X-Forwarded-For": "198.51.100.1, 203.0.113.7", "X-Forwarded-Proto": "https" };
  const { json, headers } = await server.call("GET", "/api/auth/csrf", undefined, proxied);
  const Cookie = headers
    .getSetCookie()
    .map((cookie) => cookie.split(";")[0])
    .join("; ");
  const reply = await server.call(
    "POST",
    "/api/auth/callback/credentials",
    { ...json, ...ADMIN },
    { ...proxied, Cookie },
  );
  expect(reply.headers.getSetCookie().join("\n")).toMatch(/__Secure-next-auth\.session-token=.*Secure/);
  expect((await managing(server)("GET", "/history")).json.items[0].note).toContain("203.0.113.7");
});
