import { sectionsFor } from "../components/shell/navigation";
import { ask, HOSPITAL, textOf } from "../tests/support/policies";
import { managing } from "../tests/support/processes";
import { expect, open, seriousFaults, serveSignedIn, test } from "./support/console";
import { button, heading } from "./support/controls";

const PERMISSION = encodeURIComponent('["invoice","approve"]');

const IN_NAVIGATION = sectionsFor("administrator").flatMap(({ pages }) => pages.map(({ href }) => href));

/** All that the sidebar and its tabs do not lead to. */
const DEEPER = [
  ...["3a", "3c", "4"].map((step) => `/simulator?user=remy&operation=write&type=chart&object=onc-1&step=${step}`),
  ...["why", "when"].map((panel) => `/simulator?panel=${panel}`),
  ...["", "?tab=access", "?tab=history", "/report"].map((rest) => `/users/cleo${rest}`),
  ...["", "?tab=members", "/edit"].map((rest) => `/roles/dynamic/day-shift${rest}`),
  ...["?tab=conflicts", "?tab=matrix", "/prescribe-or-dispense"].map((rest) => `/constraints${rest}`),
  ...[`permission=${PERMISSION}`, "tab=matrix", "tab=compare&left=mina&right=dara"].map((query) => `/access?${query}`),
  ...["/2", "?tab=compare", "?tab=verify"].map((rest) => `/history${rest}`),
  ...["keys", "reference"].map((tab) => `/integrate?tab=${tab}`),
  "/what-if?user=bruno&suppose.add=static:doctor",
  "/new-role/static",
  "/reviews/new",
  "/objects/chart/onc-1",
  "/object-types/chart",
  "/attributes/user/position",
  "/password",
  "/not-allowed",
];

/** The themes differ only in colour, so the dark one needs only the rules about that. */
const COLOUR_RULES = ["color-contrast", "link-in-text-block"];

test("no page has a serious accessibility fault in either theme, or overflows a phone", async ({ page, serve }) => {
  test.slow();
  const server = await serveSignedIn({ page, serve }, textOf(HOSPITAL));
  const api = managing(server);
  const draft = (await api("POST", "/drafts", { name: "Fewer approvers" })).json.id;
  await api("DELETE", `/static-roles/invoice-approver?draft=${draft}`);
  await api("POST", "/sessions", { user: "cleo", roles: ["invoice-clerk"] });
  await api("POST", "/keys", { name: "Ward app", scopes: ["decide"] });
  for (const user of ["dara", "mina"]) await server.decide(ask(user, "read", "invoice"));

  async function expectAccessible(name) {
    for (const [colorScheme, rules] of [["dark", COLOUR_RULES], ["light"]]) {
      await page.emulateMedia({ colorScheme });
      await page.evaluate(() =>
        document
          .getAnimations()
          .filter((one) => one instanceof CSSTransition)
          .forEach((one) => one.finish()),
      );
      expect.soft(await seriousFaults(page, rules), `${name}, ${colorScheme}`).toEqual([]);
    }
  }
  async function check(path) {
    await page.setViewportSize({ width: 1440, height: 900 });
    await open(page, server, path);
    await expect(heading(page)).toBeVisible();
    await expect(page.getByRole("progressbar")).toHaveCount(0);
    await expectAccessible(path);
    await page.setViewportSize({ width: 390, height: 844 });
    await expect
      .configure({ soft: true })
      .poll(() => page.evaluate(() => document.documentElement.scrollWidth), { message: path, timeout: 10_000 })
      .toBe(390);
  }
  const ofDraft = ["changes", "impact", "replay"].map((tab) => `/drafts/${draft}?tab=${tab}`);
  for (const path of [...IN_NAVIGATION, ...DEEPER, ...ofDraft]) await check(path);
  await open(page, server, "/users/mina");
  await button(page, "Delete").click();
  await expect(button(page, "Go back")).toBeVisible();
  await expectAccessible("A preview");
  await page.context().clearCookies();
  await check("/sign-in");
});
