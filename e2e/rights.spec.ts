import { readdirSync } from "node:fs";
import { freePort } from "../lib/store/embedded/launch";
import { SMALL_HOSPITAL, textOf } from "../tests/support/policies";
import { ADMIN, load, managing } from "../tests/support/processes";
import { addAccount, expect, open, serveSignedIn, signIn, test } from "./support/console";
import { button, field, heading } from "./support/controls";

const filesNamed = (name) => readdirSync("app", { recursive: true }).filter((file) => file.endsWith(name));
const pathOf = (file) => `/${file.replace(/\(\w+\)\//, "").replace(/\/?(page\.tsx|route\.ts)$/, "")}`;

// Found, not listed, so that a new page, route or action is checked without anyone remembering to.
const PAGES = filesNamed("page.tsx")
  .filter((file) => file.startsWith("(console)"))
  .map((file) =>
    pathOf(file)
      .replace("[layer]", "static")
      .replace(/\[\w+\]/g, "1"),
  );
const ROUTES = filesNamed("route.ts")
  .filter((file) => !file.includes("nextauth"))
  .flatMap((file) =>
    [...textOf(`app/${file}`).matchAll(/export .*\b(GET|POST|PUT|PATCH|DELETE)\b/g)].map(([, method]) => [
      method,
      pathOf(file),
    ]),
  );
const actions = () =>
  Object.entries(JSON.parse(textOf(".next/server/server-reference-manifest.json")).node).filter(
    ([, { exportedName }]) => exportedName !== "completeSetup",
  );

/** Everything else that is posted must be refused. */
const READING = ["compare", "matches", "mine", "replay", "what-if"];
const MAY_POST = { auditor: [...READING, "verify"], analyst: [...READING, "draft", "inspect"] };
const MAY_RUN = {
  auditor: ["changeOwnPassword"],
  analyst: ["changeOwnPassword", "startDraft", "discardDraft", "dropFromDraft", "keepInDraft"],
};
const BODIES = {
  edit: { action: "save", kind: "user", key: ["intruder"], was: null, body: {} },
  document: { format: 1 },
};

/** A long job starts its answer with 200, and gives its refusal in the last line. */
async function statusOf(page, { origin }, method, path, from = origin) {
  const data = method === "GET" ? undefined : JSON.stringify(BODIES[path.split("/").at(-1)] ?? {});
  const response = await page.request.fetch(origin + path, { method, data, headers: { Origin: from } });
  return Number(/"status":(4\d\d)/.exec(await response.text())?.[1] ?? response.status());
}

async function actionStatus(page, { origin }, [id, { workers }]) {
  const path = pathOf(`${Object.keys(workers)[0].replace("app/", "")}.tsx`).replace(/\[\w+\]/g, "1");
  const headers = { "Next-Action": id, Origin: origin, "Content-Type": "text/plain" };
  const response = await page.request.post(origin + path, { headers, data: '["x","x","x","x"]' });
  return Number(/"ok":false,"problem":\{[^}]*"status":(\d+)/.exec(await response.text())?.[1] ?? 200);
}

test("without a sign-in, every page, route and action is refused", async ({ page, serve }) => {
  const server = await serve();
  expect(Math.min(PAGES.length, ROUTES.length, actions().length)).toBeGreaterThan(10);
  for (const path of PAGES)
    expect((await server.call("GET", path)).headers.get("location"), path).toMatch(/^\/sign-in/);
  for (const [method, path] of ROUTES) expect(await statusOf(page, server, method, path), path).toBe(401);
  for (const action of actions()) expect(await actionStatus(page, server, action), action[1].exportedName).toBe(401);
});

for (const role of ["auditor", "analyst"]) {
  test(`an ${role} is refused every write to the live policy`, async ({ page, serve }) => {
    const server = await serve();
    await load(server, textOf(SMALL_HOSPITAL));
    await signIn(page, server, await addAccount(server, role));
    for (const [method, path] of ROUTES.filter(([method]) => method !== "GET")) {
      const status = await statusOf(page, server, method, path);
      expect.soft(status === 403, `${path} gave ${status}`).toBe(!MAY_POST[role].includes(path.split("/").at(-1)));
    }
    for (const action of actions()) {
      const { exportedName } = action[1];
      expect
        .soft((await actionStatus(page, server, action)) === 403, exportedName)
        .toBe(!MAY_RUN[role].includes(exportedName));
    }
    expect((await managing(server)("GET", "/policy")).headers.get("x-policy-revision")).toBe("1");
    await open(page, server, "/users/mina");
    await expect(heading(page)).toHaveText("Mina Park");
    await expect(button(page, "Edit")).toHaveCount(0);
    await open(page, server, "/history");
    await expect(page).toHaveURL(role === "auditor" ? /history/ : /not-allowed/);
    const history = await statusOf(page, server, "GET", "/api/console/export?report=history&format=json");
    expect(history).toBe(role === "auditor" ? 200 : 403);
  });
}

test("a post from another site is refused, and a demoted or disabled account loses its rights at once", async ({
  page,
  serve,
}) => {
  const server = await serve();
  const account = await addAccount(server, "administrator");
  await signIn(page, server, account);
  const edit = (from = undefined) => statusOf(page, server, "POST", "/api/console/edit", from);
  expect([await edit("https://elsewhere.example"), await edit()]).toEqual([403, 200]);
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
