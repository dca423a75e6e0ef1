import readWorkbook from "read-excel-file/node";
import { ask, HOSPITAL, textOf } from "../tests/support/policies";
import {
  addAccount,
  expect,
  open,
  seriousFaults,
  serveSignedIn,
  signIn,
  test,
  untilInteractive,
} from "./support/console";
import { button, field, heading, link, pick } from "./support/controls";

test("an auditor starts a review, two owners decide, and an administrator completes it", async ({ page, serve }) => {
  const server = await serveSignedIn({ page, serve }, textOf(HOSPITAL));
  const [auditor, bea, grace] = await Promise.all([
    addAccount(server, "auditor"),
    addAccount(server, "member", "bea"),
    addAccount(server, "member", "grace"),
  ]);
  const mayBook = async (user) => (await server.decide(ask(user, "book", "appointment"))).decision;
  const item = (name) => page.getByRole("listitem", { name });

  await signIn(page, server, auditor);
  await open(page, server, "/reviews/new");
  await field(page, "Name").fill("First quarter");
  for (const role of ["receptionist", "archivist"]) await pick(field(page, "Roles"), role);
  const shares = page.getByRole("region", { name: "Who would get how many" }).getByRole("listitem");
  await expect(shares).toHaveText([/Bea Novak\s*4/, /Grace Okafor\s*2/]);
  await button(page, "Start the review").click();
  await expect(heading(page)).toHaveText("First quarter");
  await expect(button(page, "Complete")).toHaveCount(0);
  const reviewPage = new URL(page.url()).pathname;

  await signIn(page, server, bea);
  await open(page, server, `/portal${reviewPage}?by=role`);
  await untilInteractive(item("Arlo Finch"));
  await expect(async () => {
    await page.keyboard.press("ArrowDown");
    await expect(item("Arlo Finch")).toBeFocused({ timeout: 2000 });
  }).toPass();
  await page.keyboard.press("n");
  await page.keyboard.type("Moved to the kitchen");
  for (const key of ["Enter", "r", "k"]) await page.keyboard.press(key);
  await button(page, "Keep all 2").click();
  await expect(page.getByText("You have decided all 4 items")).toBeVisible();

  await signIn(page, server, grace);
  await page.setViewportSize({ width: 390, height: 844 });
  await open(page, server, "/portal");
  await link(page, "2 items wait for your review.").click();
  await page.getByRole("link", { name: /First quarter/ }).click();
  const saved = page.waitForResponse((response) => response.request().method() === "POST");
  await button(item("Emil Varga"), "Keep").click();
  await saved;
  expect(await seriousFaults(page)).toEqual([]);
  expect([await page.evaluate(() => document.documentElement.scrollWidth), await mayBook("arlo")]).toEqual([390, true]);

  await signIn(page, server);
  await page.setViewportSize({ width: 1440, height: 900 });
  await open(page, server, `${reviewPage}?tab=items`);
  await expect(page.getByText("5 of 6 decided")).toBeVisible();
  await button(page, "Complete").click();
  const preview = page.getByRole("dialog", { name: "Complete First quarter?" });
  await expect(preview).toContainText("4 kept, 1 revoked and 1 not reviewed");
  await expect(preview).toContainText("Arlo Finch");
  await button(preview, "Complete").click();
  await expect(page.getByRole("row", { name: /Arlo Finch/ })).toContainText("revoked");
  expect([await mayBook("arlo"), await mayBook("cyrus")]).toEqual([false, true]);

  await signIn(page, server, auditor);
  await open(page, server, reviewPage);
  const [download] = await Promise.all([page.waitForEvent("download"), link(page, "Evidence").click()]);
  const { data } = (await readWorkbook(await download.path())).find(({ sheet }) => sheet === "Items");
  const cellsOf = (columns) => data.slice(1).map((row) => columns.map((column) => row[data[0].indexOf(column)]));
  expect(cellsOf(["user", "decidedBy", "why", "inBulk", "outcome"])).toEqual([
    ["emil", "grace", null, false, "kept"],
    ["isla", null, null, null, "unreviewed"],
    ["arlo", "bea", "Moved to the kitchen", false, "revoked"],
    ["cyrus", "bea", null, false, "kept"],
    ["dina", "bea", null, true, "kept"],
    ["freya", "bea", null, true, "kept"],
  ]);
  await link(page, "Report").click();
  await expect(page.getByRole("row", { name: /Arlo Finch/ })).toContainText("Removed in revision 2.");
  expect(await seriousFaults(page)).toEqual([]);
});
