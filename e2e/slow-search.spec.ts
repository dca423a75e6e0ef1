import pg from "pg";
import { SMALL_HOSPITAL, textOf } from "../tests/support/policies";
import { load, newDatabase } from "../tests/support/processes";
import { expect, seriousFaults, signIn, test } from "./support/console";
import { button } from "./support/controls";

test("a search that takes too long says so, and can be tried again", async ({ context, serve }) => {
  // The usual page fails a test on any error in the browser, and this one provokes a 503.
  const page = await context.newPage();
  const url = await newDatabase();
  const server = await serve({ DATABASE_URL: `${url}&search_timeout=2` });
  await load(server, textOf(SMALL_HOSPITAL));
  await signIn(page, server);
  const holder = new pg.Client(url);
  await holder.connect();
  await holder.query('BEGIN; LOCK TABLE "DecisionRecord"');

  await page.goto(`${server.origin}/decisions`);
  await expect(page.getByRole("heading", { name: "This search took too long" })).toBeVisible();
  expect(await seriousFaults(page)).toEqual([]);

  await holder.end();
  await button(page, "Try again").click();
  await expect(page.getByRole("heading", { name: "Decision log", level: 1 })).toBeVisible();
});
