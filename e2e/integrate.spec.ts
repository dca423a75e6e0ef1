import { exec } from "node:child_process";
import { promisify } from "node:util";
import { transform } from "esbuild";
import { SMALL_HOSPITAL, textOf } from "../tests/support/policies";
import { expect, open, serveSignedIn, test } from "./support/console";
import { button, field, link } from "./support/controls";

/** Within this package its own name leads to the built library, which is what the SDK is packed from. */
const asJavaScript = async (snippet) =>
  (await transform(snippet.replaceAll("fa-rbac-sdk/", "fa-rbac/"), { loader: "ts" })).code;

test("a key made in the console runs every snippet, until it is revoked", async ({ page, serve }) => {
  const server = await serveSignedIn({ page, serve }, textOf(SMALL_HOSPITAL));
  await open(page, server, "/integrate");
  const snippets = await page.locator("pre").allInnerTexts();
  await button(page, "New API key").click();
  await field(page, "Name").fill("Ward app");
  await button(page, "Create the key").click();
  const key = await page.getByRole("dialog").locator("pre").innerText();
  await button(page, "I have copied it").click();

  async function run(snippet) {
    const SCRIPT = snippet.startsWith("curl") ? "" : await asJavaScript(snippet);
    const command = SCRIPT ? `"${process.execPath}" --input-type=module -e "$SCRIPT"` : snippet;
    return (await promisify(exec)(command, { env: { PATH: process.env.PATH, FA_RBAC_API_KEY: key, SCRIPT } })).stdout;
  }
  expect(await Promise.all(snippets.map(run))).toEqual(
    [
      /^\{"decision":/,
      /^(true|false)/,
      /^SELECT \* FROM your_table WHERE \S/,
      /^$/,
      /^\{"decision":/,
      /^\{"results":/,
      /^\{"evaluations":/,
    ].map(expect.stringMatching),
  );
  await link(page, "API keys").click();
  await button(page, "Revoke").click();
  await expect(page.locator("body")).not.toContainText(key);
  await button(page.getByRole("dialog"), "Revoke").click();
  await expect(page.getByRole("row", { name: /Ward app/ })).toContainText("revoked");
  await expect(run(snippets[1])).rejects.toThrow(/401/);
});
