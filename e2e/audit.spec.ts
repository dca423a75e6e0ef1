import { parse } from "csv-parse/sync";
import { SMALL_HOSPITAL, textOf } from "../tests/support/policies";
import { ADMIN, managing } from "../tests/support/processes";
import { addAccount, expect, open, serveSignedIn, signIn, test } from "./support/console";
import { button, field, goTo, link, pick, saveBy, verdict } from "./support/controls";

async function download(page) {
  await button(page, "Export").click();
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("menuitem", { name: "CSV" }).click(),
  ]);
  return parse(textOf(await file.path()), { bom: true, columns: true });
}

test("an auditor finds who could approve invoices before the last change, and who gave them that", async ({
  page,
  serve,
}) => {
  const server = await serveSignedIn({ page, serve }, textOf(SMALL_HOSPITAL));
  await open(page, server, "/roles/static/invoice-approver");
  await button(page, "Add members").click();
  await pick(field(page.getByRole("dialog"), "Users"), "Noah");
  await saveBy(button(page, "Assign"), "Assign");
  await managing(server)("DELETE", "/static-roles/invoice-approver/members/noah");

  await signIn(page, server, await addAccount(server, "auditor"));
  await open(page, server, "/access");
  await pick(field(page, "Who can"), "approve invoice");
  await expect(link(page, "Dara Osei")).toBeVisible();
  await expect(link(page, "Noah Stein")).toHaveCount(0);
  await button(page, "As of…").click();
  await field(page, "Or revision").fill("2");
  await button(page, "Go there").click();
  await expect(verdict(page, "The past")).toContainText("revision 2");
  await expect(link(page, "Noah Stein")).toBeVisible();
  const rows = await download(page);
  expect(rows.map((row) => Object.values(row)[0]).sort()).toEqual(["cleo", "dara", "noah"]);
  expect(Object.values(rows[0]).slice(-4).join()).toMatch(/\b2,.*[\da-f]{64}/);

  await link(page, "Noah Stein").click();
  await link(page.getByRole("navigation", { name: "Tabs" }), "History").click();
  await expect(page.getByRole("row", { name: ADMIN.email })).toContainText("invoice-approver");
  expect(JSON.stringify(await download(page))).toContain(ADMIN.email);

  await goTo(page, "Logs");
  await page.getByRole("link", { name: /^Verify/ }).click();
  await button(page, "Verify").click();
  await expect(page.getByText("The log is intact")).toBeVisible();
});

test("effective permissions give their conditions in words, and an administrator undoes a change", async ({
  page,
  serve,
}) => {
  const server = await serveSignedIn({ page, serve }, textOf(SMALL_HOSPITAL));
  await open(page, server, "/users/cleo?tab=access");
  await expect(page.getByRole("row", { name: /create invoice/ })).toContainText(
    /if a role is activated.*activates invoice-clerk/,
  );
  await expect(page.getByRole("row", { name: /purge archive/ })).toContainText(/blocked/i);
  await open(page, server, "/users/dara?tab=access&granted=only-inherited");
  await expect(page.getByRole("row", { name: /approve invoice/ })).toHaveCount(0);
  await expect(page.getByRole("row", { name: /write prescription/ })).toContainText("inherits it from prescriber");
  await open(page, server, "/users/mina?tab=access");
  const row = page.getByRole("row", { name: /read chart/ }).first();
  await expect(row).toContainText(/When.*day-shift weekdays 07:00–19:00.*On which.*own-ward.*oncology/i);
  await row.getByRole("button", { name: /^Details/ }).click();
  await expect(page.getByRole("link", { name: /onc-1/ })).toBeVisible();
  await expect(page.getByRole("link", { name: /onc-2/ })).toHaveCount(0);

  await managing(server)("DELETE", "/users/cleo");
  await open(page, server, `/history/${(await managing(server)("GET", "/history")).json.items[0].sequence}`);
  await button(page, "Undo").click();
  await button(page.getByRole("dialog"), "Undo").click();
  await expect(page.getByText("Undone.")).toBeVisible();
  expect((await managing(server)("GET", "/users/cleo/roles")).json.items).toHaveLength(4);
});
