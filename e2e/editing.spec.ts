import { DAY } from "../lib/rules/instant";
import { ask, HOSPITAL, SMALL_HOSPITAL, textOf } from "../tests/support/policies";
import { ADMIN, load, managing } from "../tests/support/processes";
import { expect, open, serveSignedIn, test as base } from "./support/console";
import { button, field, goTo, heading, link, pick, saveBy } from "./support/controls";

const test = base.extend({
  server: async ({ withPolicy }, provide) => provide(await withPolicy(textOf(SMALL_HOSPITAL))),
});
const read = async (server, route) => (await managing(server)("GET", route)).json;

test("a first guard says who loses it, and can stay open for chosen roles", async ({ page, server }) => {
  await open(page, server, "/new-role/dynamic");
  await field(page, "Name").fill("nobody-yet");
  await field(page, "Nobody yet").check();
  await field(page, "read handbook").check();
  await button(page, "Save").click();
  const review = page.getByRole("dialog", { name: "Save nobody-yet?" });
  await expect(review).toContainText("This narrows read handbook for everyone");
  await expect(review).toContainText(/6 users lose it:.*Paul Roux/);
  await pick(review.getByLabel("Keep it open"), "nurse");
  await expect(review).toContainText("4 users lose it");
  await button(review, "Save").click();
  await expect(heading(page)).toHaveText("nobody-yet");
  expect((await server.decide(ask("mina", "read", "handbook"))).decision).toBe(true);
  expect((await server.decide(ask("paul", "read", "handbook"))).decision).toBe(false);
});

test("a form keeps what was typed through an error, a rival edit and an attempt to leave", async ({ page, server }) => {
  await open(page, server, "/users/mina");
  await button(page, "Edit").click();
  await field(page, "grade").fill("high");
  await button(page, "Save").click();
  await expect(field(page, "grade")).toHaveAccessibleDescription(/whole number|integer/);
  await field(page, "grade").fill("3");
  await managing(server)("PUT", "/users/mina", { name: "Mina Stein" });
  await button(page, "Save").click();
  await expect(page.getByText("Someone else got there first")).toBeVisible();
  await expect(field(page, "grade")).toHaveValue("3");
  await saveBy(button(page, "Save mine over it"));
  expect((await read(server, "/users/mina")).attributes.grade).toBe(3);

  await open(page, server, "/roles/static/nurse");
  await link(page, "Edit").click();
  await field(page, "Description").fill("Half a thought");
  for (const leave of [() => goTo(page, "Users"), () => page.evaluate(() => history.back())]) {
    await Promise.all([page.waitForEvent("dialog").then((question) => question.dismiss()), leave()]);
    await expect(page).toHaveURL(/nurse\/edit$/);
    await expect(field(page, "Description")).toHaveValue("Half a thought");
  }
});

test("the CEL editor completes and underlines, and the builder leaves alone what it cannot show", async ({
  page,
  server,
}) => {
  await open(page, server, "/roles/static/nurse/edit");
  await expect(field(page, "What the rule means")).toContainText("Noah Stein");
  await button(page, "CEL").click();
  const editor = field(page, "Rule in CEL");
  await editor.fill("user.grad");
  await expect(editor.locator(".cm-lintRange-error")).toBeVisible();
  await editor.press("Control+Space");
  await expect(page.getByRole("option", { name: /user\.grade/ })).toBeVisible();
  await editor.fill("user.grade >= 6");
  await button(page, "Builder").click();
  await expect(field(page, "Operator")).toHaveValue("atLeast");
  await button(page, "CEL").click();
  const rule = 'user.wards.exists(w, w.startsWith("onc"))';
  await editor.fill(rule);
  await button(page, "Builder").click();
  await expect(page.getByText("The builder cannot show this rule")).toBeVisible();
  await saveBy(button(page, "Save"));
  expect((await read(server, "/static-roles/nurse")).rule).toBe(rule);
});

test("edges are dragged in and picked out, and a cycle is refused and drawn", async ({ page, server }) => {
  await open(page, server, "/hierarchy");
  const node = (name) => page.locator(".react-flow__node").filter({ has: button(page, name) });
  await node("archivist").locator(".source").hover();
  await page.mouse.down();
  await node("prescriber").locator(".target").hover();
  await page.mouse.up();
  await button(page, "Add the edge").click();
  await expect(field(page, "archivist inherits prescriber")).toBeAttached();
  expect((await read(server, "/static-roles/archivist")).inherits).toEqual(["prescriber"]);

  await button(page, "staff").click();
  await expect(page.locator("[data-standing=related]")).toHaveText(["charge-nurse", "doctor", "nurse"]);
  await pick(button(page, "Add a junior"), "charge-nurse");
  await expect(page.locator("[data-standing=cycle]")).toHaveText(["charge-nurse", "nurse", "staff"]);
  await saveBy(button(page, "Stop nurse inheriting staff"), "Remove the edge");
  expect((await read(server, "/static-roles/nurse")).inherits).toBeUndefined();
});

test("a delete shows what depends on it, and a conflict can be resolved from its list", async ({ page, server }) => {
  await open(page, server, "/users/noah");
  await button(page, "Delete").click();
  await expect(page.getByRole("dialog")).toContainText(/What depends on it.*delegation/);
  await button(page, "Go back").click();
  await open(page, server, "/constraints?tab=conflicts");
  await saveBy(button(page, "Revoke"), "Revoke");
  await expect(page.getByText("Nobody is in conflict")).toBeVisible();
});

test("a session is opened, refused a second exclusive role, and ended", async ({ page, server }) => {
  await open(page, server, "/sessions");
  await button(page, "Open a session").first().click();
  await pick(field(page, "User"), "Cleo");
  for (const role of ["invoice-clerk", "invoice-approver"]) await pick(field(page, "Active roles"), role);
  await button(page, "Save").click();
  await expect(page.getByRole("dialog")).toContainText("raise-or-approve");
  await button(page, "Remove invoice-approver").click();
  await button(page, "Save").click();
  await page.getByRole("button", { name: /^End / }).click();
  expect((await read(server, "/sessions")).items).toMatchObject([{ user: "cleo", roles: ["invoice-clerk"] }]);
  await button(page, "End it").click();
  await expect.poll(async () => (await read(server, "/sessions")).items).toEqual([]);
});

test("tables search, sort and page in the URL, and act in bulk", async ({ page, server }) => {
  const users = Array.from({ length: 300 }, (_, index) => ({ id: `user-${1000 + index}` }));
  await load(server, { format: 1, users, staticRoles: { chosen: {} } });
  await open(page, server, "/users");
  await button(page, "Next page").click();
  await expect(page).toHaveURL(/page=2/);
  await field(page, "Search users").fill("user-129");
  await expect(page.getByRole("row")).toHaveCount(11);
  await open(page, server, page.url().replace(server.origin, ""));
  await field(page, "Select all on this page").check();
  await button(page, "Assign roles").click();
  await pick(field(page.getByRole("dialog"), "Roles"), "chosen");
  await saveBy(button(page, "Assign"), "Assign");
  expect((await read(server, "/static-roles/chosen/members")).items).toHaveLength(10);
});

test("odd names stay text, and lead to their own pages", async ({ page, server }) => {
  const names = ["<img src=x onerror=alert(1)>", "a/b?c#d", "..", "간호사", "100%25", "constructor", "x.json"];
  await load(server, {
    format: 1,
    objectTypes: Object.fromEntries(names.map((name) => [name, { operations: [name] }])),
    users: names.map((id) => ({ id })),
    staticRoles: Object.fromEntries(names.map((name) => [name, { members: [name], permissions: { [name]: [name] } }])),
  });
  for (const name of names) {
    await open(page, server, "/users");
    await link(page, name).first().click();
    await expect(heading(page)).toHaveText(name);
    await link(page, name).first().click();
    await expect(page).toHaveURL(/\/roles\/static\//);
    await expect(heading(page)).toHaveText(name);
    await link(page, name).first().click();
    await expect(page).toHaveURL(/\/object-types\//);
    await page.reload();
    await expect(heading(page)).toHaveText(name);
  }
});

test("a policy test is renamed, and given another expectation", async ({ page, server }) => {
  await open(page, server, "/tests?q=its+end");
  await button(page, "Edit until its end").click();
  await field(page, "Name").fill("past its end");
  await field(page, "It must be").selectOption("allow");
  await saveBy(button(page, "Save"));
  await expect(page.getByRole("row", { name: /past its end/ })).toContainText("fails");
  await expect(link(page, "until its end")).toHaveCount(0);
});

test("a rename in doubt names the places, promises nothing, and waits to be confirmed", async ({ page, serve }) => {
  const server = await serveSignedIn({ page, serve }, textOf(HOSPITAL));
  await managing(server)("DELETE", "/users/zoe");
  await managing(server)("PUT", "/users/zoe", { name: "Zoe Newcomer" });
  await open(page, server, "/users/zoe");
  await button(page, "Edit").click();
  await field(page, "Id").fill("zoe.new");
  await button(page, "Save").click();
  const review = page.getByRole("dialog", { name: "Save Zoe Newcomer?" });
  await expect(review).toContainText(/This rename might change decisions.*"inv-1"/);
  await expect(review).not.toContainText("Nobody's access changes");
  await expect(button(review, "Save")).toBeDisabled();
  await review.getByLabel("Rename it all the same").check();
  await button(review, "Save").click();
  await expect(page).toHaveURL(/\/users\/zoe\.new/);
  expect((await read(server, "/users/zoe.new")).name).toBe("Zoe Newcomer");
});

test("someone is onboarded like a colleague, gets roles for two weeks, and is offboarded", async ({ page, server }) => {
  await open(page, server, "/users");
  await button(page, "New user").click();
  await field(page, "Id").fill("tomas");
  await field(page, "Name").fill("Tomas Reyl");
  await pick(field(page, "Like an existing user"), "Dara");
  await expect(button(page, "Remove invoice-approver")).toBeVisible();
  await saveBy(button(page, "Save"));
  expect((await read(server, "/users/tomas")).attributes).toEqual((await read(server, "/users/dara")).attributes);

  await open(page, server, "/users/tomas");
  await button(page, "Assign roles").click();
  for (const role of ["archivist", "on-call"]) await pick(field(page.getByRole("dialog"), "Roles"), role);
  await button(page, "2 weeks").click();
  await saveBy(button(page, "Assign"), "Assign");
  const { items } = await read(server, "/static-roles/archivist/members");
  const [{ until }] = items.find(({ user }) => user === "tomas").periods;
  expect((Date.parse(until) - Date.now()) / DAY).toBeCloseTo(14, 1);

  await open(page, server, "/roles/static/archivist?tab=members");
  await expect(page.getByRole("row", { name: /Tomas Reyl/ })).toContainText(ADMIN.email);
  await button(page, "Export").click();
  const address = await page.getByRole("menuitem", { name: "CSV" }).getAttribute("href");
  const exported = await (await page.request.get(server.origin + address)).text();
  expect(exported).toMatch(new RegExp(`archivist,tomas,Tomas Reyl,.*assigned, until.*${ADMIN.email}.*,,${until}`));
  expect(exported).not.toContain('assigned, "');

  await open(page, server, "/users/tomas");
  await button(page, "Offboard").click();
  await saveBy(button(page.getByRole("dialog"), "Offboard"), "Offboard");
  expect((await server.decide(ask("tomas", "read", "handbook"))).context.reason).toBe("user_disabled");
  await open(page, server, "/history?q=Reyl");
  await expect(page.getByRole("row").nth(1)).toContainText("Disabled user");
});
