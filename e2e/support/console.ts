import AxeBuilder from "@axe-core/playwright";
import { expect, test as base } from "@playwright/test";
import { ADMIN, load, startServer } from "../../tests/support/processes";

export { expect };

/**
 * `serve` starts a server with a database of its own. `withPolicy` is quicker, for a test that needs only a policy and
 * the administrator signed in: its server has the logs of earlier tests. Any error in the browser's console fails the test.
 */
export const test = base.extend({
  sharedServer: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, provide) => {
      const server = await startServer();
      await provide(server);
      await server.stop();
    },
    { scope: "worker", timeout: 300_000 },
  ],
  withPolicy: ({ page, sharedServer }, provide) =>
    provide((document) => serveSignedIn({ page, serve: async () => sharedServer }, document)),
  serve: async ({ page }, provide) => {
    const servers = [];
    await provide(async (settings = {}) => servers[servers.push(await startServer(settings)) - 1]);
    // Left open, it would report its server's going as an error.
    await page.close();
    await Promise.all(servers.map((server) => server.stop()));
  },
  page: async ({ page }, provide) => {
    const errors = [];
    // The browser also logs every refusal of the server, and tests provoke those on purpose.
    const isRefusal = (text) => /^Failed to load resource: .* status of 4\d\d/.test(text);
    page.on("console", (line) => line.type() === "error" && !isRefusal(line.text()) && errors.push(line.text()));
    page.on("pageerror", (error) => errors.push(error.message));
    await provide(page);
    expect(errors).toEqual([]);
  },
});

/** Without the form, which has its own test. */
export async function signIn(page, server, { email, password } = ADMIN) {
  await page.context().clearCookies();
  const { csrfToken } = await (await page.request.get(`${server.origin}/api/auth/csrf`)).json();
  const form = { csrfToken, email, password, json: "true" };
  await expect(await page.request.post(`${server.origin}/api/auth/callback/credentials`, { form })).toBeOK();
}

/** A click that comes before a page's scripts have taken it over does nothing. */
export const untilInteractive = (locator) =>
  expect
    .poll(() => locator.evaluate((node) => Object.keys(node).some((key) => key.startsWith("__reactProps"))))
    .toBe(true);

/** Opens a page, and waits until its scripts have taken it over. */
export async function open(page, server, path) {
  await page.goto(server.origin + path);
  await page.waitForFunction(() => Object.keys(document.body).some((key) => key.startsWith("__reactProps")));
}

export async function seriousFaults(page, onlyRules = undefined) {
  // No page has frames, and nothing is wanted of what passes. Saying so makes it several times quicker.
  const axe = new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ["violations"] });
  const { violations } = await (onlyRules ? axe.withRules(onlyRules) : axe).analyze();
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
}

/** A server with a policy in it, and its administrator signed in. */
export async function serveSignedIn({ page, serve }, document) {
  const server = await serve();
  if (document) await load(server, document);
  await signIn(page, server);
  return server;
}

export async function addAccount(server, role, user = undefined) {
  const account = { email: `${user ?? role}@example.org`, password: ADMIN.password, role, user };
  return { ...account, id: (await server.call("POST", "/api/v1/accounts", account)).json.id };
}
