import iconv from "iconv-lite";
import pg from "pg";
import { casbinModel } from "../tests/support/imports";
import { ask, textOf } from "../tests/support/policies";
import { expect, open, seriousFaults, serveSignedIn, signIn, test } from "./support/console";

const POLICY = {
  format: 1,
  attributes: { user: { position: "string" } },
  objectTypes: { chart: { operations: ["read"] } },
  users: [
    { id: "leaver", attributes: { position: "nurse" } },
    { id: "mover", attributes: { position: "nurse" } },
  ],
  staticRoles: { nurse: { rule: 'user.position == "nurse"', permissions: { chart: ["read"] } } },
};

const STAFF = [
  "Fictional staff, March;;;;",
  "",
  " ID ;Name;POSITION;Hired;Room",
  "007; Zoé Müller ;nurse;03/04/2026;12",
  ";;;;",
  "mover;Bo;nurse;01/02/2020;14",
  "mover;Bo;clerk;01/02/2020;14",
].join("\r\n");

const fileOf = (name, text) => ({ name, mimeType: "text/plain", buffer: iconv.encode(text, "windows-1252") });

test("a messy staff list is imported and roles follow, and so are a Casbin policy and a matrix", async ({
  page,
  serve,
}) => {
  const server = await serve();
  await server.call("PUT", "/api/v1/policy", POLICY);
  const mayRead = async (user) => (await server.decide(ask(user, "read", "chart"))).decision;
  const preview = page.getByRole("button", { name: "Preview the impact" });
  const confirm = page.getByRole("dialog").getByRole("button", { name: "Import", exact: true });
  async function uploadStaff() {
    await page.getByLabel("Choose files").setInputFiles(fileOf("staff.csv", STAFF));
    await expect(page.getByLabel("Day first: 3 April 2026")).toBeVisible();
    await expect(preview).toBeDisabled();
    await page.getByLabel("Day first: 3 April 2026").check();
    await page.getByLabel("Keep the last row").check();
  }
  await signIn(page, server);
  await open(page, server, "/policy");

  await uploadStaff();
  await expect(page.getByLabel("Type of Room")).toHaveValue("integer");
  await page.getByLabel("Type of Room").selectOption("string");
  await expect(page.getByText("Disables 1 user.")).toBeVisible();
  await page.getByLabel("Merge, and disable users missing from the list").check();
  await expect(preview).toBeEnabled();
  expect(await seriousFaults(page)).toEqual([]);
  await preview.click();
  await expect(page.getByRole("list", { name: "Totals" })).toContainText(/Gain access1 user.*Lose access2 users/);
  expect(await mayRead("007")).toBe(false);
  await confirm.click();
  await expect(page.getByText("Imported staff.csv.")).toBeVisible();
  expect(await Promise.all(["007", "mover", "leaver"].map(mayRead))).toEqual([true, false, false]);
  expect((await server.call("GET", "/api/v1/policy", undefined, { Accept: "application/json" })).json.users[0]).toEqual(
    {
      id: "007",
      name: "Zoé Müller",
      attributes: { position: "nurse", hired: "2026-04-03T00:00:00Z", room: "12" },
    },
  );

  await page.getByLabel("Choose files").setInputFiles(fileOf("staff.csv", STAFF));
  await expect(page.getByLabel("Merge: add and update")).toHaveAccessibleDescription("Nothing would change.");
  await page.getByRole("button", { name: "Start over" }).click();

  const model = casbinModel({ matcher: "r.sub == p.sub && r.obj == p.obj && r.act == p.act" });
  await page
    .getByLabel("Choose files")
    .setInputFiles([fileOf("a.csv", "p, mover, chart, read"), fileOf("b.conf", model)]);
  await preview.click();
  await confirm.click();
  await expect(page.getByText("Imported a.csv and b.conf.")).toBeVisible();
  expect(await Promise.all(["007", "mover"].map(mayRead))).toEqual([true, true]);

  const uploadMatrix = (marks) =>
    page.getByLabel("Choose files").setInputFiles(fileOf("access.csv", `role,lab,wiki\nnurse,${marks}`));
  await uploadMatrix("R/W,x*");
  await expect(page.getByText("not known")).toHaveCount(2);
  await page.getByLabel("What x* means").selectOption("no");
  await expect(preview).toBeDisabled();
  await page.getByLabel("What R/W means").selectOption("operations");
  await page.getByLabel("Operations for R/W").fill("read, write");
  await expect(page.getByText('"R/W" is read, write')).toBeVisible();
  expect(await seriousFaults(page)).toEqual([]);
  await preview.click();
  await confirm.click();
  await expect(page.getByText("Imported access.csv.")).toBeVisible();
  const { staticRoles } = (await server.call("GET", "/api/v1/policy")).json;
  expect(staticRoles.nurse.permissions).toEqual({ chart: ["read"], lab: ["read", "write"] });

  await uploadMatrix("x*,R/W");
  await expect(page.getByText(/It is read with the choices that .* confirmed/)).toBeVisible();
  await expect(preview).toBeEnabled();
  await page.getByRole("button", { name: "Read it without them" }).click();
  await expect(page.getByText("not known")).toHaveCount(2);
});

test("a large list is read in a process of its own, and shows its progress while it is stored", async ({
  page,
  serve,
}) => {
  const server = await serve();
  await server.call("PUT", "/api/v1/policy", POLICY);
  const rows = Array.from({ length: 3000 }, (_, index) => `n${index},Fictional Person ${index},nurse`);
  const upload = (...more) =>
    page.getByLabel("Choose files").setInputFiles(fileOf("all.csv", ["id,name,position", ...rows, ...more].join("\n")));
  await signIn(page, server);
  await open(page, server, "/policy");

  await upload(",Nobody,nurse");
  await expect(page.getByText("row 3002, column 1 (id)")).toBeVisible();
  await page.getByRole("button", { name: "Start over" }).click();
  await upload();
  await page.getByRole("button", { name: "Preview the impact" }).click();
  await expect(page.getByRole("list", { name: "Totals" })).toContainText("Gain access3,000 users");

  // The commit waits for this lock with its tables written, so its progress stays in view.
  const holder = new pg.Client(server.env.DATABASE_URL);
  await holder.connect();
  await holder.query('BEGIN; LOCK TABLE "LogChange" IN SHARE MODE');
  await page.getByRole("dialog").getByRole("button", { name: "Import", exact: true }).click();
  await expect(page.getByRole("dialog").getByRole("status")).toHaveText("Storing… 75%");
  expect(await seriousFaults(page)).toEqual([]);
  expect((await server.decide(ask("n0", "read", "chart"))).decision).toBe(false);
  await holder.end();
  await expect(page.getByText("Imported all.csv.")).toBeVisible();
  expect((await server.decide(ask("n2999", "read", "chart"))).decision).toBe(true);
});

test("assignments with no dates leave a temporary member temporary, and the wizard says so", async ({
  page,
  serve,
}) => {
  const server = await serveSignedIn({ page, serve }, textOf("tests/fixtures/changes/temp-member.yaml"));
  const notice = /Keeps the stored periods.*"bob".*until 2099/;
  await open(page, server, "/policy");
  await page.getByLabel("Choose files").setInputFiles(fileOf("readers.csv", "user,role\nbob,reader\ncy,reader"));
  await expect(page.getByText(notice)).toBeVisible();
  await page.getByRole("button", { name: "Preview the impact" }).click();
  await expect(page.getByRole("dialog").getByText(notice)).toBeVisible();
  await page.getByRole("dialog").getByRole("button", { name: "Import", exact: true }).click();
  await expect(page.getByText("Imported readers.csv.", { exact: true })).toBeVisible();
  const { staticRoles } = (await server.call("GET", "/api/v1/policy")).json;
  expect(staticRoles.reader.members).toEqual([{ user: "bob", until: "2099-01-01T00:00:00Z" }, "cy"]);
});
