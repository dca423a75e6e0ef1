import { ask } from "../tests/support/policies";
import { seeded } from "../tests/support/random";
import { expect, open, seriousFaults, serveSignedIn, test } from "./support/console";
import { button } from "./support/controls";

const PAIRS = "user,type,operation\nann,chart,read\nbob,chart,read\nbob,chart,write\ncy,invoice,send\n";

const NURSES = ["n1", "n2", "n3", "n4"];
const CLINIC = {
  format: 1,
  attributes: { user: { position: "string" } },
  objectTypes: { chart: { operations: ["read"] }, drug: { operations: ["give"] } },
  users: [...NURSES, "c1", "c2"].map((id) => ({ id, attributes: { position: id < "n" ? "clerk" : "nurse" } })),
  staticRoles: {
    east: { permissions: { chart: ["read"], drug: ["give"] }, members: ["n1", "n2"] },
    west: { permissions: { chart: ["read"], drug: ["give"] }, members: ["n3", "n4"] },
    favour: { permissions: { chart: ["read"] }, members: ["c1"] },
  },
};

const press = (scope, name) => button(scope, name).click();

async function chooseFile(page, text) {
  if (await button(page, "Start over").isVisible()) await press(page, "Start over");
  await page
    .getByLabel("Choose a file")
    .setInputFiles({ name: "pairs.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
}

async function mineFile(page, text) {
  await chooseFile(page, text);
  await press(page, "Mine roles");
}

async function start(page, serve, path, document = undefined) {
  const server = await serveSignedIn({ page, serve }, document);
  await open(page, server, path);
  return server;
}

test("from a file of pairs to a published policy", async ({ page, serve }) => {
  const server = await start(page, serve, "/mining");
  await chooseFile(page, `${PAIRS},chart,read\n`);
  await expect(page.getByText("row 6, column 1")).toBeVisible();
  await expect(button(page, "Mine roles")).toBeDisabled();

  await chooseFile(page, "Tool,Who,Verdict\nmail,ann,open\npay,ann,shut");
  await page.getByLabel("Header row (0 for none)").fill("1");
  await page.getByLabel("What Tool holds").selectOption("type");
  await expect(page.getByLabel("What Who holds")).toHaveValue("user");
  await page.getByLabel("What Verdict holds").selectOption("status");
  await page.getByLabel("What open means").selectOption("enabled");
  await page.getByLabel("What shut means").selectOption("disabled");
  await press(page, "Mine roles");
  await expect(page.getByText(/exactly the 1 pair of 1 user/)).toBeVisible();

  // Noise has no roles to find, so the search goes on for seconds.
  const { times, chance } = seeded(1);
  await mineFile(
    page,
    times(160_000, (cell) => (chance(0.5) ? `u${cell % 400},t${Math.floor(cell / 400)}\n` : "")).join(""),
  );
  await expect(page.getByText(/Mining roles… \d+%/)).toBeVisible();
  await press(page, "Cancel");
  await expect(page.getByText("It was cancelled.")).toBeVisible();

  await mineFile(page, PAIRS);
  await expect(page.getByText("3 roles give exactly the 4 pairs of 3 users and 3 permissions.")).toBeVisible();
  await expect(page.getByText("This is proven minimal")).toBeVisible();
  await page.getByLabel("Name of role-1").fill("<b>reader</b>");
  await page.getByLabel("Name of role-2").fill("<b>reader</b>");
  await expect(button(page, "Open as draft")).toBeDisabled();
  await page.getByLabel("Name of role-2").fill("writer");
  await page.getByLabel("Keep role-3").uncheck();
  await expect(page.getByText("This affects cy.")).toBeVisible();
  expect(await seriousFaults(page)).toEqual([]);

  await press(page, "Open as draft");
  await expect(page.getByRole("heading", { name: "Mined roles" })).toBeVisible();
  expect((await server.decide(ask("bob", "read", "chart"))).decision).toBe(false);
  await press(page, "Publish");
  await press(page.getByRole("dialog"), "Publish");
  await expect.poll(() => server.decide(ask("bob", "read", "chart"))).toEqual({ decision: true });
  const { json } = await server.call("GET", "/api/v1/policy", undefined, { Accept: "application/json" });
  expect(json.staticRoles).toEqual({
    "<b>reader</b>": { permissions: { chart: ["read"] }, members: ["ann"] },
    writer: { inherits: ["<b>reader</b>"], permissions: { chart: ["write"] }, members: ["bob"] },
  });
});

test("the live policy's roles become fewer, with no impact", async ({ page, serve }) => {
  const server = await start(page, serve, "/mining", CLINIC);
  await press(page, "Mine roles");
  await expect(page.getByText("They take the place of 3 roles.")).toBeVisible();
  await expect(page.getByLabel("Name of nurse")).toHaveValue("nurse");
  await expect(page.getByRole("region", { name: "Near misses" })).toContainText(/Held outside the rule by\s*c1/);

  await server.call("PUT", "/api/v1/static-roles/favour/members/c2");
  await press(page, "Open as draft");
  await expect(page.getByText("The policy has changed since these roles were mined.")).toBeVisible();
  await press(page, "Mine roles");
  await expect(page.getByText("2 roles give exactly the 10 pairs")).toBeVisible();
  await press(page, "Open as draft");
  await expect(page.getByText(/Nobody gains or loses access|Nobody's access changes/)).toBeVisible();
});

test("role counts follow the sliders, beside the policy's own", async ({ page, serve }) => {
  await start(page, serve, "/role-counts", CLINIC);
  const formula = page.getByRole("region", { name: "The paper’s formula" });
  await page.getByRole("slider", { name: "Attributes (n)" }).fill("20");
  await page.getByRole("slider", { name: "Static attributes (x)" }).fill("10");
  await expect(formula.getByRole("listitem")).toContainText(["1,048,575 roles", "2,046 roles"]);
  await expect(page.getByRole("region", { name: "Your policy" })).toContainText("3 distinct combinations");
  expect(await seriousFaults(page)).toEqual([]);
});
