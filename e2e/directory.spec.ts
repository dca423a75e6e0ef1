import { ask } from "../tests/support/policies";
import { COMPANY, directoryOf, ENTERPRISE } from "../tests/support/scim";
import { expect, open, seriousFaults, serveSignedIn, test } from "./support/console";
import { button, field, link, saveBy } from "./support/controls";

test("a directory is connected, its problems are mended, and what it manages is marked", async ({ page, serve }) => {
  const server = await serveSignedIn({ page, serve }, COMPANY);
  const mayRead = async (type) => (await server.decide(ask("ada", "read", type))).decision;
  await open(page, server, "/directory");
  await expect(page.getByText(`${server.origin}/scim/v2`)).toBeVisible();
  await button(page, "New provisioning key").click();
  await field(page, "Name").fill("Entra ID");
  await button(page, "Create the key").click();
  const scim = directoryOf(server, await page.getByRole("dialog").locator("pre").innerText());

  const ada = await scim.addUser("ada", { title: "Finance", [ENTERPRISE]: { department: "Sales" } });
  await scim.addGroup("Release team", ada);
  await scim.call("POST", "/Users", { userName: "OLGA" });
  await open(page, server, "/directory");
  await link(page, "See the problems").click();
  await expect(page.getByRole("row", { name: /Refused.*Create user "OLGA".*userName is taken/ })).toBeVisible();
  await expect(page.getByRole("row", { name: /Value left out.*not "Sales"/ })).toBeVisible();
  expect(await seriousFaults(page)).toEqual([]);

  await link(page, "Attribute mapping").click();
  await button(page, "Edit").click();
  await field(page, "department").fill("jobTitle");
  await button(page, "Save").click();
  await expect(field(page, "department")).toHaveAccessibleDescription(/no attribute "jobTitle"/);
  await field(page, "department").fill("title");
  await button(page, "Save").click();
  const review = page.getByRole("dialog", { name: "Save the mapping?" });
  await expect(review).toContainText("read ledger");
  expect(await mayRead("ledger")).toBe(false);
  await button(review, "Save").click();
  await expect.poll(() => mayRead("ledger")).toBe(true);

  await open(page, server, "/directory?tab=groups");
  await expect(page.getByRole("row", { name: /Release team/ })).toContainText("grants nothing");

  await open(page, server, "/policy");
  const model = await page.request.get(
    server.origin + (await link(page, "Download the model without people").getAttribute("href")),
  );
  await page
    .getByLabel("Choose files")
    .setInputFiles({ name: "model.yaml", mimeType: "text/yaml", buffer: await model.body() });
  await expect(page.getByLabel("Replace the model")).toHaveAccessibleDescription("Nothing would change.");
  await expect(page.getByLabel("Replace the whole policy")).toHaveAccessibleDescription(/3 users/);

  await open(page, server, "/users/ada");
  await button(page, "Edit").click();
  await expect(field(page, "title")).toHaveAccessibleDescription(/will overwrite/);
  await expect(field(page, "site")).not.toHaveAccessibleDescription(/will overwrite/);
  await field(page, "title").fill("Chief");
  await button(page, "Save").click();
  await expect(page.getByRole("dialog", { name: "Save ada?" })).toContainText('manages the title of "ada"');

  const setActive = (value) => scim.patch(ada, { op: "replace", path: "active", value });
  await setActive(false);
  page.on("dialog", (question) => question.accept());
  await open(page, server, "/users/ada");
  await button(page, "Keep disabled").click();
  await expect(page.getByText("the directory cannot enable them")).toBeVisible();
  await setActive(true);
  expect(await mayRead("ledger")).toBe(false);
  await saveBy(button(page, "Enable"), "Enable");
  await expect.poll(() => mayRead("ledger")).toBe(true);
});
