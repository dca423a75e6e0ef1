import { Webhook } from "standardwebhooks";
import { managing } from "../tests/support/processes";
import { startReceiver } from "../tests/support/webhook-receiver";
import { expect, open, seriousFaults, signIn, test } from "./support/console";
import { button, field, link } from "./support/controls";

test("a webhook is added and tested, shows on Home while it fails, and is retried", async ({ page, serve }) => {
  const server = await serve();
  const receiver = await startReceiver();
  await signIn(page, server);
  await open(page, server, "/webhooks");
  await button(page, "New webhook").click();
  await field(page, "URL").fill(receiver.url);
  await field(page, "Name").fill("Our SIEM");
  await button(page, "Add the webhook").click();
  const secret = await page.getByRole("dialog").locator("pre").innerText();
  await button(page, "I have copied it").click();
  await button(page, "Send a test").click();
  await expect(page.getByRole("row", { name: /A test/ })).toContainText("Delivered");
  const [{ body, headers }] = receiver.messages;
  expect(new Webhook(secret).verify(body, headers).type).toBe("webhook.test");
  expect(await page.content()).not.toContain(secret);

  const api = managing(server);
  receiver.answer = () => [503, { "Retry-After": "3000" }];
  await api("PUT", "/users/mina", {});
  await expect.poll(async () => (await api("GET", "/webhooks")).json.items[0].failure).not.toBeNull();
  await open(page, server, "/");
  await link(page, "Our SIEM").click();
  await expect(page.getByRole("row", { name: /Failed/ })).toContainText("The receiver answered 503");
  expect(await seriousFaults(page)).toEqual([]);
  receiver.answer = () => 200;
  await button(page, "Retry now").click();
  await expect(page.getByText("Up to date")).toBeVisible();
  receiver.close();
});
