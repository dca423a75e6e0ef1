import { expect } from "@playwright/test";

export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const link = (scope, name) => scope.getByRole("link", { name, exact: true });
export const field = (scope, label) => scope.getByLabel(label, { exact: true });
export const heading = (page) => page.getByRole("heading", { level: 1 });
export const verdict = (page, name = "Verdict") => page.getByRole("region", { name, exact: true });

/** Follows a link of the sidebar, and then one of its tabs. */
export async function goTo(page, section, tab = undefined) {
  await link(page.getByRole("navigation", { name: "Main" }), section).click();
  if (tab) await link(page.getByRole("navigation", { name: section }), tab).click();
}

/** Searches in the list that a control opens, and takes the first choice. */
export async function pick(control, text) {
  const page = control.page();
  await control.click();
  const list = page.getByRole("dialog", { name: /^Choose from/ });
  await list.getByRole("combobox").fill(text);
  await list.getByRole("option").filter({ hasText: text }).first().click();
  await expect(list).toBeHidden();
}

/** Clicks a button that proposes a change, and confirms its review if one comes. */
export async function saveBy(trigger, verb = "Save") {
  const page = trigger.page();
  async function outcomeOf(clicked) {
    const [response] = await Promise.all([page.waitForResponse(/\/api\/console\/edit/), clicked.click()]);
    expect(response.status()).toBe(200);
  }
  const toasts = page.locator("[data-sonner-toast]:not([data-seen])");
  await toasts.evaluateAll((all) => all.forEach((toast) => toast.setAttribute("data-seen", "")));
  await outcomeOf(trigger);
  const review = page.getByRole("dialog", { name: /\?$/ });
  await expect(review.or(toasts).first()).toBeAttached();
  if (await review.isVisible()) await outcomeOf(button(review, verb));
  await expect(toasts.first()).toBeAttached();
  await expect(page.getByRole("dialog")).toHaveCount(0);
}
