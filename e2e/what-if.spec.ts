import { ask, HOSPITAL, textOf } from "../tests/support/policies";
import { load, managing } from "../tests/support/processes";
import { addAccount, expect, open, serveSignedIn, signIn, test } from "./support/console";
import { button, field, goTo, heading, link, pick, saveBy, verdict } from "./support/controls";

test("an analyst goes from a denial to a fix, a draft and its replay, and an administrator publishes it", async ({
  page,
  serve,
}) => {
  const server = await serve();
  await load(server, textOf(HOSPITAL));
  const request = ask("mina", "create", "invoice");
  for (const asked of [request, request, ask("mina", "read", "handbook")]) await server.decide(asked);
  await managing(server)("GET", "/decisions");
  await signIn(page, server, await addAccount(server, "analyst"));
  await open(page, server, "/");
  await expect(page.getByRole("region", { name: /^Decisions in the last/ })).toContainText(/1 allowed.*2 denied/);
  await expect(page.getByRole("region", { name: "Most frequent denials" })).toContainText("2 times");
  await link(page, "Mina Park: create invoice").click();
  await expect(verdict(page)).toContainText("Mina Park may not create invoice");
  await button(page, "Back to now").click();
  await expect(button(page, "Back to now")).toBeHidden();

  await button(page, "What would fix it").click();
  const fix = page.getByRole("listitem").filter({ hasText: "Assign the static role invoice-clerk" });
  await expect(fix).toContainText("read invoice");
  await button(fix, "Try it").click();
  await expect(verdict(page, "As things are")).toContainText("Denied");
  await expect(verdict(page, "With your changes")).toContainText("Allowed");
  await expect(page.getByText("The two first differ at")).toContainText("step 3");
  await button(page, "Put it in a draft").click();
  await field(page, "The draft's name").fill("Mina raises invoices");
  await button(page, "Save").click();
  await expect(heading(page)).toHaveText("Mina raises invoices");
  await expect(button(page, "Publish")).toHaveCount(0);
  await link(page, "Impact").click();
  await expect(page.getByRole("row", { name: /Mina Park.*create/ })).toBeVisible();
  await link(page, "Replay").click();
  await expect(page.getByText("Of 3 logged requests, 0 would now be denied and 2 would now be allowed.")).toBeVisible();

  await link(page, "Simulate it on the draft").click();
  await expect(verdict(page)).toContainText("Allowed");
  await button(page, "More actions").click();
  await button(page, "Save as a test").click();
  await saveBy(button(page, "Save"));
  await goTo(page, "Users");
  await link(page, "Aiko Mori").click();
  await button(page, "Edit").click();
  await field(page, "Name").fill("Aiko Stein");
  await saveBy(button(page, "Save"));
  await expect(verdict(page, "Draft")).toContainText("3 changes");
  expect((await server.decide(request)).decision).toBe(false);

  await signIn(page, server);
  await open(page, server, "/drafts");
  await link(page, "Mina raises invoices").click();
  await button(page, "Publish").click();
  await page.getByLabel("Note for the audit log").fill("Agreed with finance");
  await button(page.getByRole("dialog"), "Publish").click();
  await expect(page.getByText("Agreed with finance")).toBeVisible();
  expect(await server.decide(request)).toEqual({ decision: true });
  await open(page, server, "/tests?q=create");
  await expect(page.getByRole("row", { name: /Mina Park may create invoice/ })).toContainText(/pass/i);
});

test("a user who does not exist yet is supposed, and the week shows when a request is allowed", async ({
  page,
  serve,
}) => {
  const server = await serveSignedIn({ page, serve }, textOf(HOSPITAL));
  await open(page, server, "/simulator?user=newcomer&operation=read&type=handbook&object=main");
  await button(page, "What if…").click();
  await field(page, "This user exists, and is enabled").check();
  await field(page, "Change position to").selectOption({ label: "nurse" });
  await expect(verdict(page, "With your changes")).toContainText("Allowed");
  expect((await managing(server)("GET", "/users/newcomer")).status).toBe(404);

  await open(
    page,
    server,
    "/simulator?user=mina&operation=read&type=chart&object=onc-1&context.ip=10.1.2.3&at=2026-03-02T15:00:00Z",
  );
  await button(page, "What gives it").click();
  await expect(page.getByRole("region", { name: "What must go to end it" })).toContainText("nurse");
  await button(page, "Query filter").click();
  const inWords = page.getByRole("region", { name: "Which rows a list would show" });
  await expect(inWords).toContainText("The object's ward is “oncology”");
  await expect(inWords).toContainText("until 2 Mar 2026, 19:00 New York");
  await expect(page.getByRole("region", { name: "As SQL" })).toContainText('"ward" = $1');
  await button(page, "When").click();
  await page.getByTitle("Sat 10:00: allowed for 0 of 60 minutes").click();
  await expect(verdict(page)).toContainText("Denied");
  await pick(field(page, "User"), "Bruno");
  await expect(verdict(page)).toContainText("Bruno Costa");
});

test("the ward is offered before the emergency role, which says what it opens", async ({ page, serve }) => {
  const server = await serveSignedIn({ page, serve }, textOf(HOSPITAL));
  const request = "user=mina&operation=read&type=chart&object=car-1&context.ip=10.1.2.3&at=2026-03-02T15:00:00Z";
  await open(page, server, `/simulator?${request}`);
  await button(page, "What would fix it").click();
  const fixes = page.getByRole("region", { name: "What would allow it" }).getByRole("listitem");
  await expect(fixes.first()).toContainText("Add cardiology to the user's wards");
  const emergency = fixes.filter({ hasText: "Assign the object role emergency-chart" });
  await expect(emergency).toContainText("6 other stored objects");
  await expect(emergency).not.toContainText("nothing else");
  await button(fixes.first(), "Try it").click();
  await expect(verdict(page, "With your changes")).toContainText("Allowed");
  await expect(page.getByRole("group", { name: "What if" })).toContainText("cardiology");

  await link(page, "See all that they would gain and lose").click();
  const changes = page.getByRole("region", { name: "What would change" });
  await expect(changes).toContainText(/Mina Park.*car-1/);
  await page.keyboard.press("Control+k");
  await page.getByRole("combobox").fill("SoD");
  await expect(page.getByRole("option", { name: /Separation of duties/ })).toBeVisible();

  await signIn(page, server, await addAccount(server, "auditor"));
  await open(page, server, "/roles/static/invoice-approver");
  await link(page, "What if it were deleted?").click();
  await expect(changes).toContainText(/Lose access.*approve/);
  expect((await managing(server)("GET", "/static-roles/invoice-approver")).status).toBe(200);
});
