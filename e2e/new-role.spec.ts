import { ask, HOSPITAL, textOf } from "../tests/support/policies";
import { managing } from "../tests/support/processes";
import { expect, open, seriousFaults, test as base } from "./support/console";
import { button, field, heading, pick, saveBy } from "./support/controls";

const test = base.extend({
  server: async ({ withPolicy }, provide) => provide(await withPolicy(textOf(HOSPITAL))),
});

async function writeMfaRole(page, server) {
  await open(page, server, "/new-role/dynamic");
  await field(page, "Name").fill("second-factor");
  await button(page, "Condition").click();
  await field(page, "Attribute").selectOption("context.mfa");
  await field(page, "Operator").selectOption("isTrue");
  await field(page, "edit handbook").check();
}

async function mayEdit(server, user, mfa) {
  return (await server.decide(ask(user, "edit", "handbook", "main", { context: { mfa } }))).decision;
}

test("the author of a new role must choose who is eligible, and is led to keep its rule", async ({ page, server }) => {
  await writeMfaRole(page, server);
  await button(page, "Save").click();
  await expect(page.getByRole("group", { name: "Who is eligible" })).toContainText("Choose who is eligible");
  await expect(page.getByRole("dialog")).toHaveCount(0);

  await field(page, "Nobody yet").check();
  await button(page, "Save").click();
  const review = page.getByRole("dialog", { name: "Save second-factor?" });
  await expect(review).toContainText("because nobody is eligible");
  await expect(review).toContainText("2 users lose it");
  await expect(review).toContainText("will never have to meet the conditions that you just wrote");
  expect(await seriousFaults(page)).toEqual([]);

  await button(review, "Make them eligible for this role").click();
  await expect(review).toContainText("Nobody loses it altogether");
  await expect(review).not.toContainText("would apply to nobody");
  await button(review, "Save").click();
  await expect(heading(page)).toHaveText("second-factor");
  expect(await mayEdit(server, "isla", true)).toBe(true);
  expect(await mayEdit(server, "isla", false)).toBe(false);
});

test("keeping a permission open warns that it cancels the rule, and is then a finding", async ({ page, server }) => {
  await writeMfaRole(page, server);
  await field(page, "Everyone").check();
  await button(page, "Save").click();
  const review = page.getByRole("dialog", { name: "Save second-factor?" });
  await pick(review.getByLabel("Keep it open"), "archivist");
  await expect(review).toContainText(/would apply to nobody.*"handbook-kept-open", which has no conditions/);
  await button(review, "Apply the conditions to them").click();
  await expect(review).toContainText("Conditions change");
  await expect(review).not.toContainText("would apply to nobody");

  await pick(review.getByLabel("Keep it open"), "archivist");
  await expect(review).toContainText("would apply to nobody");
  await button(review, "Save").click();
  await expect(heading(page)).toHaveText("second-factor");
  await open(page, server, "/findings");
  await expect(page.getByRole("row", { name: /Condition cancelled.*second-factor/ })).toBeVisible();
});

test("members are named with a new role, and a dry run warns of one with none", async ({ page, server }) => {
  const body = { rule: "context.mfa", permissions: { handbook: ["edit"] } };
  const { json } = await managing(server)("PUT", "/dynamic-roles/second-factor?dryRun=true", body);
  expect(json.idleConditions).toMatchObject([{ role: "second-factor", cause: "nobody-eligible" }]);

  await writeMfaRole(page, server);
  await pick(field(page, "These members"), "Isla");
  await saveBy(button(page, "Save"));
  expect(await mayEdit(server, "isla", true)).toBe(true);
  expect(await mayEdit(server, "emil", true)).toBe(false);

  await open(page, server, "/roles/dynamic/second-factor/edit");
  await field(page, "Description").fill("For the handbook.");
  await saveBy(button(page, "Save"));
  expect(await mayEdit(server, "isla", true)).toBe(true);
});
