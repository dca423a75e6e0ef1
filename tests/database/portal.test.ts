import path from "node:path";
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { company, inHours } from "../support/company";
import { signedIn } from "../support/console-client";
import { startIdentityProvider } from "../support/identity-provider";
import { runOn } from "../support/installations";
import { startMailServer } from "../support/mail-server";
import { ask } from "../support/policies";
import { load, managing, newDatabase, scratchFolder, sql, startServer } from "../support/processes";
import { addPasswordAccount, newBrowser, resetPassword } from "../support/signing-in";
import { startReceiver } from "../support/webhook-receiver";

let server, provider, mail;
const api = (...call) => managing(server)(...call);
const eventually = (read) => expect.poll(read, { timeout: 60_000, interval: 50 });

beforeAll(async () => {
  provider = await startIdentityProvider();
  mail = await startMailServer();
  const settings = {
    FA_RBAC_OIDC_USER_CLAIM: "employee",
    FA_RBAC_OIDC_AUDITOR_GROUPS: "audit",
    FA_RBAC_SMTP_URL: mail.url,
  };
  server = await startServer({ ...provider.settings, ...settings });
});
beforeEach(async () => {
  await load(server, { format: 1 });
  await load(server, company());
});
afterAll(async () => {
  await server.stop();
  await provider.stop();
  mail.close();
});

async function accountOf(user, role = "member") {
  const account = await addPasswordAccount(server, `${user}.${crypto.randomUUID()}@example.org`, role);
  expect((await api("PUT", `/accounts/${account.id}`, { user })).status).toBe(200);
  return account;
}
const portalOf = async (user) => signedIn(server, await accountOf(user));
const storedAccount = async ({ id }) =>
  (await api("GET", "/accounts?limit=1000")).json.items.find((other) => other.id === id);
const asked = async (user, more = {}) =>
  (
    await api("POST", "/access-requests", {
      user,
      role: "prod-admin",
      duration: "PT1H",
      reason: "A private reason",
      ...more,
    })
  ).json.id;
const merge = (document) => api("PUT", "/policy?merge=true", { format: 1, ...document });

describe("accounts", () => {
  test("the link follows a rename, and the account is shut out with its user", async () => {
    const account = await accountOf("eli");
    const browser = newBrowser(server);
    await browser.withPassword(account);
    const twin = { email: "twin@example.org", password: account.password, role: "member" };
    expect((await api("POST", "/accounts", { ...twin, user: "eli" })).status).toBe(409);
    expect((await api("POST", "/accounts", { ...twin, user: "ghost" })).status).toBe(422);
    await api("PUT", "/users/eli?renameTo=elias");
    expect([(await storedAccount(account)).user, await browser.whoAmI()]).toEqual(["elias", account.email]);

    await merge({ users: [{ id: "elias", disabled: true }] });
    expect([await browser.whoAmI(), await browser.withPassword(account)]).toEqual([undefined, "CredentialsSignin"]);
    await merge({ users: [{ id: "elias", disabled: false }] });
    expect([await browser.whoAmI(), await browser.withPassword(account)]).toEqual([undefined, undefined]);

    await api("DELETE", "/users/elias");
    await api("PUT", "/users/elias", {});
    expect([await browser.whoAmI(), await browser.withPassword(account)]).toEqual([undefined, "CredentialsSignin"]);
    expect((await storedAccount(account)).user).toBeUndefined();
  });

  test("the command line lets an administrator back in whose user has left", async () => {
    const { email } = await accountOf("ivy", "administrator");
    await merge({ users: [{ id: "ivy", disabled: true }] });
    expect(await newBrowser(server).withPassword(await resetPassword(server, email))).toBeUndefined();
  });

  test("single sign-on lets in any enabled user, and binds the first subject to them", async () => {
    async function enter(sub, employee, more = {}) {
      const browser = newBrowser(server);
      const error = await browser.withProvider(provider, { idToken: { sub, employee, ...more } });
      const email = await browser.whoAmI();
      const { role, user } =
        (await api("GET", "/accounts?limit=1000")).json.items.find((account) => account.email === email) ?? {};
      return error ?? `${role} ${user}`;
    }
    const address = { email: "eli@example.org", email_verified: true };
    expect(await enter("one", "eli", address)).toBe("member eli");
    expect([await enter("two", "eli"), await enter("one", "eve"), await enter("three", "ghost")]).toEqual([
      "user_taken",
      "user_taken",
      "no_role",
    ]);
    expect(await enter("four", "sam", { groups: ["audit"] })).toBe("auditor sam");
    expect(await enter("four", "sam")).toBe("member sam");

    await api("PUT", "/users/eli?renameTo=elias");
    expect(await enter("one", "eli")).toBe("member elias");
    await merge({ users: [{ id: "max", disabled: true }] });
    await api("DELETE", "/users/elias");
    await api("PUT", "/users/elias", {});
    expect([await enter("five", "max"), await enter("one", "elias")]).toEqual(["disabled", "disabled"]);
    expect(await enter("six", "elias", address)).toBe("member elias");
  });
});

describe("a member", () => {
  test("sees another's request only when it is theirs to decide, and can act on nobody else's", async () => {
    const [eve, max] = [await portalOf("eve"), await portalOf("max")];
    const id = await asked("eli", { task: "T-1" });
    await eve.action("askForRole", "prod-admin", "PT1H", "Mine", "T-1");
    const pages = [
      "/portal",
      "/request",
      "/request?role=prod-admin",
      "/portal/requests",
      "/portal/approvals",
      "/portal/roles",
    ];
    for (const page of pages)
      expect((await eve.page(page)).text, page).not.toMatch(/Eli Engineer|"eli"|Ivy|Sam Security|private reason/);
    for (const page of [`/portal/requests/${id}`, "/portal/roles/prod-admin"])
      expect((await eve.page(page)).status).toBe(404);
    const acts = [
      ["approve", id, 0, "", "PT1H"],
      ["deny", id, 0, ""],
      ["endAccessRequest", id],
      ["finishTask", "T-1"],
      ["removeMember", "prod-admin", "eli"],
    ];
    for (const act of acts) expect((await eve.action(...act)).status, act[0]).toBe(403);

    expect((await max.page(`/portal/requests/${id}`)).text).toContain("A private reason");
    expect((await max.action("approve", id, 0, "", "PT1H")).value.status).toBe("pending");
  });

  test("is offered the smallest role that would allow what was denied", async () => {
    const eli = await portalOf("eli");
    const offerFor = async (operation) => (await eli.page(`/request?operation=${operation}&type=server`)).text;
    expect(await offerFor("restart")).toContain("prod-admin is the smallest role");
    expect(await offerFor("read")).toContain("You have this already");
    await api("PUT", "/static-roles/auditor/members/eli");
    expect(await offerFor("restart")).toContain("break-glass is the smallest role");
    expect((await eli.page("/request?role=prod-admin")).text).toContain("It conflicts with a role that you have");
    await merge({ objectTypes: { server: { guarded: { dynamic: ["wipe"] } } } });
    expect(await offerFor("wipe")).toContain("No role that you can ask for");
  });

  test("lends a role that is their own, and never one that is borrowed", async () => {
    const [eli, ivy] = [await portalOf("eli"), await portalOf("ivy")];
    const mayRead = async (user) => (await server.decide(ask(user, "read", "server"))).decision;
    await eli.action("lend", "engineer", "ivy", inHours(1));
    expect([await mayRead("ivy"), (await ivy.action("lend", "engineer", "sam", inHours(1))).status]).toEqual([
      true,
      403,
    ]);
    await eli.action("endLoan", "engineer", "eli", "ivy");
    expect(await mayRead("ivy")).toBe(false);
  });
});

describe("notices", () => {
  const lettersTo = (address) => mail.letters.filter(({ recipients }) => recipients.includes(address));

  test("mail waits for a server that refuses it, and people's text stays text", async () => {
    const name = "Eli\r\nBcc: spy@example.org";
    const reason = "Line one\r\n.\r\nRCPT TO:<spy@example.org>\n<b>긴급</b>";
    const users = [
      { id: "eli", name, attributes: { email: "eli@example.org" } },
      { id: "max", attributes: { email: "max@example.org" } },
      { id: "olga", attributes: { email: "olga@example.org, spy@example.org" } },
      { id: "omar", attributes: { email: "omar@example.org" } },
    ];
    await merge({ users });
    mail.refusal = () => 451;
    const id = await asked("eli", { reason });
    await eventually(() => mail.refusals).toBeGreaterThan(0);
    mail.refusal = () => undefined;
    await eventually(() => lettersTo("max@example.org")).toHaveLength(1);
    const [letter] = lettersTo("max@example.org");
    expect(letter).toMatchObject({
      subject: "Eli Bcc: spy@example.org asks for prod-admin",
      recipients: ["max@example.org"],
    });
    expect([letter.bcc, letter.html]).toEqual([undefined, undefined]);
    expect(letter.text).toContain("> Line one\n> .\n> RCPT TO:<spy@example.org>\n> <b>긴급</b>");
    expect(letter.text).toContain(`${server.origin}/portal/requests/${id}`);

    await api("POST", `/access-requests/${id}/approval`, { by: "max" });
    await eventually(() => lettersTo("omar@example.org")).toHaveLength(1);
    await api("POST", `/access-requests/${id}/denial`, { by: "omar", note: "Not today" });
    await eventually(() => lettersTo("eli@example.org")).toMatchObject([
      { text: expect.stringContaining("> Not today") },
    ]);
    expect(lettersTo("spy@example.org")).toEqual([]);
  });

  test("a reviewer is told of a review and reminded of it, and sees only their own items", async () => {
    const max = await accountOf("max");
    const { id } = (await api("POST", "/access-reviews", { name: "Q2", reviewers: "manager" })).json;
    await api("POST", `/access-reviews/${id}/reminders`);
    const subjects = () => lettersTo(max.email).map(({ subject }) => subject);
    await eventually(() => subjects().sort()).toEqual(["Access review Q2", "Reminder: access review Q2"]);
    const { text } = await (await signedIn(server, max)).page(`/portal/reviews/${id}`);
    expect([text.includes("Eli Engineer"), text.includes("Sam Security")]).toEqual([true, false]);
    expect((await (await portalOf("eve")).page(`/portal/reviews/${id}`)).status).toBe(404);
    await api("DELETE", `/access-reviews/${id}`);
  });

  test("a self-activation is told to the owner and to a webhook, and ends with the right to ask", async () => {
    const receiver = await startReceiver();
    const hook = (await api("POST", "/webhooks", { url: receiver.url, events: ["request.*"] })).json;
    onTestFinished(async () => void (await api("DELETE", `/webhooks/${hook.id}`), receiver.close()));
    const { email } = await accountOf("olga");
    const id = await asked("eve", { role: "break-glass" });
    await api("DELETE", "/static-roles/engineer/members/eve");

    await eventually(() => lettersTo(email)).toMatchObject([{ subject: "Eve Engineer activated break-glass" }]);
    await eventually(() => receiver.messages).toMatchObject([
      { type: "request.self_activated", data: { request: { id, user: "eve", role: "break-glass" } } },
      { type: "request.ended", data: { actor: "automatic" } },
    ]);
    await eventually(async () => (await server.decide(ask("eve", "wipe", "server"))).decision).toBe(false);
  });
});

test("requests, reviews, tasks, owners and links come through a backup", async () => {
  await accountOf("eli");
  await asked("eli");
  await api("POST", "/tasks/T-done/completion");
  await api("POST", "/access-reviews", { name: "Q1", reviewers: "owner" });
  const file = path.join(scratchFolder(), "backup");
  const copy = await newDatabase();
  await runOn(server.env.DATABASE_URL, "backup", file);
  expect(await runOn(copy, "restore", file)).toMatchObject({ code: 0 });
  for (const table of [
    "AccessRequest",
    "CompletedTask",
    "Review",
    "ReviewItem",
    "ReviewTally",
    "Owner",
    "Role",
    "Account",
  ]) {
    const rowsIn = async (url) => (await sql(url, `SELECT stored::text FROM "${table}" stored ORDER BY 1`)).rows;
    expect(await rowsIn(copy)).toEqual(await rowsIn(server.env.DATABASE_URL));
  }
});
