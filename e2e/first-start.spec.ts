import { HOSPITAL, textOf } from "../tests/support/policies";
import { ADMIN, managing } from "../tests/support/processes";
import { expect, open, serveSignedIn, test, untilInteractive } from "./support/console";
import { button, field, heading, link, pick, verdict } from "./support/controls";

const MINA_ON_MONDAY =
  "/simulator?user=mina&operation=read&type=chart&object=onc-1&context.ip=10.1.2.3&at=2026-03-02T15:00:00Z";

async function useLiveSession(page) {
  await button(page, "More inputs").click();
  await field(page, "Session").selectOption("live");
}

const currentStep = (page) => page.getByRole("list", { name: "The access algorithm" }).locator("[aria-current=step]");
const details = (page) => page.getByRole("region", { name: /^Step / });

async function expectStep(page, step) {
  await expect(currentStep(page)).toHaveText(new RegExp(`^${step}[A-Z]`));
}

test("from the first start to stepping through an allow and each kind of denial", async ({ page, serve }) => {
  const server = await serve({ FA_RBAC_ADMIN_EMAIL: "", FA_RBAC_ADMIN_PASSWORD: "" });
  await expect.poll(() => server.output.stdout).toMatch(/token=\S+\s/);
  const [setupPath] = /\/setup\S+/.exec(server.output.stdout);
  await open(page, server, "/setup?token=guessed");
  await expect(field(page, "Password")).toHaveCount(0);
  await open(page, server, setupPath);
  await field(page, "Name").fill("Ada");
  await field(page, "Email").fill(ADMIN.email);
  await field(page, "Password").fill(ADMIN.password);
  await button(page, "Create the administrator").click();
  const loadExample = page.getByRole("button", { name: /Load the example/ });
  await untilInteractive(loadExample);
  await loadExample.click();

  await expect(verdict(page)).toContainText("Allowed");
  await expect(verdict(page)).not.toContainText("Not now");
  await expectStep(page, "5");

  await open(page, server, MINA_ON_MONDAY);
  await expect(verdict(page)).toContainText(/Mina Park may read chart onc-1.*Not now/);
  await button(page, "Step through").click();
  for (const step of ["2", "3a", "3b", "3c"]) {
    await button(page, "Next").click();
    await expectStep(page, step);
  }
  await expect(details(page)).toContainText("10.1.2.3");
  for (const part of [verdict(page), page.getByRole("group", { name: "The path of the request" })])
    await expect(part).toBeInViewport({ ratio: 1 });
  await expect(details(page).getByText("day-shift").first()).toBeInViewport();
  await page.keyboard.press("ArrowLeft");
  await expectStep(page, "3b");
  await button(page, "Play").click();
  await expectStep(page, "5");

  const denials = [
    ["unknown_user", "1", () => pick(field(page, "User"), "nobody")],
    ["user_disabled", "1", () => pick(field(page, "User"), "Gus")],
    ["no_session", "2", () => useLiveSession(page)],
    ["unknown_permission", "2", () => pick(field(page, "Operation"), "shred")],
    ["bad_attribute", "2", () => page.getByLabel("context.ip").fill("10.1")],
    ["no_static_role", "3b", () => pick(field(page, "Operation"), "write chart")],
    ["no_dynamic_role", "3c", () => page.getByLabel("context.ip").fill("203.0.113.9")],
    ["no_object_role", "4", () => pick(field(page, "Object"), "car-1")],
  ];
  for (const [reason, step, change] of denials) {
    await open(page, server, MINA_ON_MONDAY);
    await change();
    await expect(verdict(page)).toContainText("Denied");
    await expect(details(page)).toContainText(reason);
    const failed = page.getByRole("list", { name: "The access algorithm" }).getByRole("img", { name: "No" });
    await failed.first().click();
    await expectStep(page, step);
  }
  await page.reload();
  await expect(verdict(page)).toContainText("car-1");
  await expectStep(page, "4");
  await open(page, server, setupPath);
  await expect(button(page, "Create the administrator")).toHaveCount(0);
});

test("a denial shows every failing layer, and names what suspends a role", async ({ page, serve }) => {
  const server = await serveSignedIn({ page, serve }, textOf(HOSPITAL));
  await open(page, server, "/simulator");
  await pick(button(page, "Examples"), "all three layers");
  await expect(verdict(page).getByRole("img", { name: "No" })).toHaveCount(3);
  await button(page, "More actions").click();
  await button(page, "Copy as…").click();
  await expect(page.getByRole("dialog")).toContainText("fa-rbac check");
  await expect(page.getByRole("dialog")).toContainText(/ignore/);
  await page.keyboard.press("Escape");
  await open(page, server, "/simulator?user=remy&operation=write&type=prescription&object=1&step=3a");
  await link(details(page), "prescribe-or-dispense").first().click();
  await expect(heading(page)).toHaveText("prescribe-or-dispense");

  const { id } = (await managing(server)("POST", "/sessions", { user: "cleo", roles: ["invoice-clerk"] })).json;
  await open(page, server, "/simulator?user=cleo&operation=create&type=invoice&object=1");
  await expect(verdict(page)).toContainText("Denied");
  await useLiveSession(page);
  await pick(field(page, "Live session"), "invoice-clerk");
  await expect(verdict(page)).toContainText("Allowed");
  expect(page.url()).toContain(id);
});
