import { Webhook } from "standardwebhooks";
import { describe, expect, test } from "vitest";
import { areAllPublic, isPublicAddress, readUrl, withoutCredentials } from "../../lib/webhooks/address";
import { waitAfter } from "../../lib/webhooks/backoff";
import { EVENT_TYPES, eventsOf, listensFor, readPatterns } from "../../lib/webhooks/events";
import { messageOfEntry, NO_CONFLICTS } from "../../lib/webhooks/message";
import { newSecret, signedHeaders } from "../../lib/webhooks/signature";
import { textOf } from "../support/policies";

// These are only text: nothing here resolves a name or opens a connection.
describe("the address rule", () => {
  const words = (text) => text.trim().split(/\s+/);

  test("takes public addresses, up to the edges of the private ranges", () => {
    const addresses = words("9.255.255.255 11.0.0.0 172.15.255.255 172.32.0.0 100.128.0.0 2600::1 2a00:1::1");
    expect(addresses.filter((address) => !isPublicAddress(address))).toEqual([]);
  });

  test("refuses every other, in any wrapping, and what is no address", () => {
    const addresses = words(`
      0.0.0.0 0.1.2.3 10.0.0.1 100.64.0.1 127.0.0.1 127.255.0.9 169.254.169.254 172.16.0.1 172.31.255.255 192.0.0.192
      192.0.2.1 192.168.1.1 198.18.0.1 224.0.0.1 240.0.0.1 255.255.255.255
      :: ::1 fe80::1 fe80::1%eth0 fc00::1 fd00:ec2::254 fec0::1 ff02::1 2001:db8::1 2600::1%eth0
      ::ffff:127.0.0.1 ::ffff:a9fe:a9fe ::127.0.0.1 ::7f00:1 64:ff9b::a00:1 2002:7f00:1:: 2001::1
      0177.0.0.1 2130706433 11.1 example.org`);
    expect([...addresses, ""].filter(isPublicAddress)).toEqual([]);
  });

  test("refuses a name unless all its addresses are public", () => {
    expect([["11.0.0.1", "2600::1"], ["11.0.0.1", "10.0.0.1"], []].map(areAllPublic)).toEqual([true, false, false]);
  });

  test("refuses a plainly private URL however it is spelt, unless that is allowed", () => {
    const hosts = words(`
      localhost LOCALHOST. a.localhost printer.local db.internal 127.1 0x7f.0.0.1 2130706433 0 ①②⑦.0.0.1
      10.0.0.1:8443 [::1] [::ffff:10.0.0.1]`);
    for (const host of hosts) {
      expect(() => readUrl(`https://${host}/hook`, false), host).toThrow(/not public.*FA_RBAC_WEBHOOK_ALLOW_PRIVATE/);
      expect(readUrl(`https://${host}/hook`, true)).toMatch(/\/hook$/);
    }
    expect(readUrl(" HTTPS://Siem.Example.org/In?a=b", false)).toBe("https://siem.example.org/In?a=b");
  });

  test.each(["", "example.org/hook", "ftp://example.org", "file:///etc/hosts", "https://me:word@example.org"])(
    "never takes %j",
    (url) => expect(() => readUrl(url, true)).toThrow(expect.objectContaining({ details: { field: "url" } })),
  );

  test("shows only the origin of a URL", () => {
    const urls = ["https://example.org:8443/T0/token", "https://example.org/?token=1", "https://example.org/"];
    const shown = ["https://example.org:8443/…", "https://example.org/…", "https://example.org/"];
    expect(urls.map(withoutCredentials)).toEqual(shown);
  });
});

describe("events", () => {
  test.each([
    ["role.save", 4, false, ["policy.changed"]],
    ["policy.replace", 4, true, ["policy.changed", "policy.conflict"]],
    ["directory.user.update", 4, true, ["directory.changed", "policy.changed", "policy.conflict"]],
    ["directory.group.update", null, false, ["directory.changed"]],
    ["sign-in.refused", null, false, ["sign_in.refused"]],
    ["something.new", null, false, ["log.other"]],
    ["constructor", null, false, ["log.other"]],
  ])("of %s", (action, revision, hasConflicts, events) => {
    expect(eventsOf({ action, revision }, hasConflicts)).toEqual(events);
  });

  test("are chosen by name, by family or all at once", () => {
    const heard = (...patterns) => EVENT_TYPES.filter((type) => listensFor(readPatterns(patterns), type));
    expect(heard("*")).toEqual(EVENT_TYPES);
    expect(heard("key.revoked", "policy.*")).toEqual(["policy.changed", "policy.conflict", "key.revoked"]);
  });

  test("that are unknown, or none, are refused", () => {
    expect(() => readPatterns(["policy.change"])).toThrow(/Did you mean "policy.changed"\? The events are .*log.other/);
    expect(() => readPatterns([])).toThrow(/one or more/);
  });

  test("are all in the manual", () => {
    const page = textOf("docs/webhooks.md");
    expect(EVENT_TYPES.filter((type) => !page.includes(`\`${type}\``))).toEqual([]);
  });
});

test("a message holds no values, stays small, and lets no name mention a chat channel", () => {
  const note = "Why. ".repeat(100_000);
  const entry = { sequence: 9, revision: 4, at: new Date(0), actor: "ada", action: "policy.merge", note, hash: "0" };
  const change = { kind: "user", key: ["<!channel>"], before: "{}", after: '{"disabled":true,"salary":4321}' };
  const contents = { entry, changes: { first: [change], total: 100_000 }, conflicts: NO_CONFLICTS };
  const { body } = messageOfEntry("webhook", "policy.changed", contents);

  const { text, data } = JSON.parse(body);
  expect(text).toMatch(/^ada changed the policy \(revision 4\): disabled user "‹!channel›" and 99,999 more\. Why\./);
  expect(data.changes).toEqual([{ kind: "user", key: ["<!channel>"], change: "disabled" }]);
  expect(body).not.toContain("4321");
  expect(body.length).toBeLessThan(3000);

  const renamed = messageOfEntry("webhook", "policy.changed", {
    ...contents,
    rename: { kind: "user", from: "a", to: "b" },
  });
  expect(JSON.parse(renamed.body).text).toContain('(revision 4): renamed user "a" to "b".');
});

test("the former secret signs only until its time is up", () => {
  const now = Date.now();
  const secrets = { secret: newSecret(), formerSecret: newSecret() };
  const verifyUntil = (until) =>
    new Webhook(secrets.formerSecret).verify(
      "{}",
      signedHeaders({ ...secrets, formerSecretUntil: new Date(until) }, "msg_1", "{}", now),
    );
  expect(verifyUntil(now + 1)).toEqual({});
  expect(() => verifyUntil(now)).toThrow(/signature/);
});

test.each([
  [1, undefined, 1],
  [4, undefined, 8],
  [5000, undefined, 600],
  [1, "120", 120],
  [4, "0", 8],
  [1, "Thu, 01 Jan 1970 00:05:00 GMT", 300],
  [1, "99999999999", 3600],
  [1, "soon", 1],
])("after %i failures and Retry-After %s, the wait is about %i seconds", (failures, retryAfter, seconds) => {
  const wait = waitAfter(failures, retryAfter, 0) / 1000;
  expect(wait).toBeGreaterThanOrEqual(seconds);
  expect(wait).toBeLessThanOrEqual(seconds * 1.1);
});
