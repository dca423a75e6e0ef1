import { ask, HOSPITAL, textOf } from "../tests/support/policies";
import { addAccount, expect, open, seriousFaults, serveSignedIn, signIn, test } from "./support/console";
import { button, field, heading, link, pick, saveBy, verdict } from "./support/controls";

const PHONE = { width: 390, height: 844 };

test("a denied member asks, is approved twice and allowed, and is denied again once the task is done", async ({
  page,
  serve,
}) => {
  const server = await serveSignedIn({ page, serve }, textOf(HOSPITAL));
  const [mina, amara, bea] = await Promise.all(
    ["mina", "amara", "bea"].map((user) => addAccount(server, "member", user)),
  );
  const mayBook = async () => (await server.decide(ask("mina", "book", "appointment"))).decision;
  async function expectSound() {
    expect.soft(await seriousFaults(page), page.url()).toEqual([]);
    expect.soft(await page.evaluate(() => document.documentElement.scrollWidth), page.url()).toBe(PHONE.width);
  }
  expect(await mayBook()).toBe(false);

  await page.setViewportSize(PHONE);
  await page.context().clearCookies();
  await open(page, server, "/request?operation=book&type=appointment&task=INC-7");
  await field(page, "Email").fill(mina.email);
  await field(page, "Password").fill(mina.password);
  await button(page, "Sign in").click();
  await expect(page.getByText("receptionist is the smallest role that would allow it")).toBeVisible();
  await expect(page.getByText("Your manager (Amara Eze), then an owner (Bea Novak).")).toBeVisible();
  await open(page, server, page.url().replace(server.origin, ""));
  await expectSound();
  await field(page, "Why do you need it?").fill("Covering the desk <b>today</b>");
  await field(page, "For how long").fill("5");
  await button(page, "Send the request").click();
  await expect(page.getByText("Waits for the manager.")).toBeVisible();
  const requestPage = new URL(page.url()).pathname;

  for (const approver of [amara, bea]) {
    await signIn(page, server, approver);
    await open(page, server, "/");
    await link(page, "1 request waits for your decision.").click();
    await page.getByRole("link", { name: /Mina Park: receptionist/ }).click();
    await expect(page.getByText("Covering the desk <b>today</b>")).toBeVisible();
    await expect(page.getByText("appointment: book, cancel")).toBeVisible();
    if (approver === bea) await expectSound();
    await field(page, "Grant it for").fill(approver === bea ? "1" : "2");
    expect(await mayBook()).toBe(false);
    await button(page, "Approve").click();
    await expect(page.getByText("Your decision is recorded.")).toBeVisible();
  }
  expect(await mayBook()).toBe(true);

  await signIn(page, server);
  await open(page, server, "/simulator?user=mina&operation=book&type=appointment&object=apt-1");
  await expect(verdict(page)).toContainText("approved by Amara Eze and Bea Novak for INC-7, until");
  await open(page, server, "/users/mina?tab=access");
  await page
    .getByRole("link", { name: /^Approved by Amara Eze/ })
    .first()
    .click();
  await expect(page.getByText("1 day (5 days was asked for)")).toBeVisible();

  await signIn(page, server, mina);
  await open(page, server, "/portal");
  await expect(page.getByRole("region", { name: "Ends soon" })).toContainText("receptionist");
  await expectSound();
  await open(page, server, requestPage);
  await button(page, "Complete the task").click();
  await button(page.getByRole("dialog"), "Complete the task").click();
  await expect(page.getByText('The task "INC-7" was completed.')).toBeVisible();
  expect(await mayBook()).toBe(false);

  await signIn(page, server);
  await page.setViewportSize({ width: 1440, height: 900 });
  await open(page, server, "/roles/static/archivist/edit");
  await pick(field(page, "Owners"), "bea");
  await field(page, "Requestable").check();
  await saveBy(button(page, "Save"));
  await expect(
    page.getByText("By every enabled user, with the approval of an owner, for up to 8 hours."),
  ).toBeVisible();

  await signIn(page, server, bea);
  await page.setViewportSize(PHONE);
  await open(page, server, "/portal/roles/archivist");
  await expect(heading(page)).toHaveText("archivist");
  await expectSound();
  await page.getByRole("listitem").filter({ hasText: "Isla Reid" }).getByRole("button", { name: "Remove" }).click();
  await button(page.getByRole("dialog"), "Remove").click();
  await expect(page.getByRole("listitem").filter({ hasText: "Isla Reid" })).toHaveCount(0);
});
