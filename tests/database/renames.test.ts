import { describe, expect, test } from "vitest";
import { casesOn } from "../support/cases";
import { signedIn } from "../support/console-client";
import { hospitalServer } from "../support/hospital-server";
import { ask } from "../support/policies";
import { startServer } from "../support/processes";

const server = hospitalServer();
const { api, ok, start, allows, undo } = casesOn(server);
const findings = async () => (await ok("GET", "/findings")).items.filter(({ kind }) => kind === "left-user-id");

async function compareSince(revision) {
  const administrator = await signedIn(server);
  return (await administrator.route("POST", `/compare?earlier=revision:${revision}&later=live`)).value;
}

test("two dates are compared across the renames between them, and a use still counts after them", async () => {
  await start("draft-revoke-after-rename");
  await allows("ann", "open", "vault");
  await ok("GET", "/decisions");
  const { revision } = await ok("PUT", "/users/ann?renameTo=ann.lee");
  await ok("PUT", "/object-types/vault?renameTo=safe");
  const { renames, firstPage } = await compareSince(revision - 1);
  expect([renames.total, firstPage.unfiltered]).toEqual([2, 0]);
  expect((await ok("GET", "/findings")).items).toEqual([]);
});

test("the log tells a rename as one, and its links lead to whom an entry meant", async () => {
  await start("draft-revoke-after-rename");
  const administrator = await signedIn(server);
  const latestEntry = async () => `/history/${(await ok("GET", "/history")).items[0].sequence}`;
  const htmlOf = async (path) =>
    (await administrator.page(path)).text.replaceAll(/<script.*?<\/script>|<!-- -->/gs, "");
  const linksIn = async (path) => [...(await htmlOf(path)).matchAll(/href="\/users\/([^"]+)"/g)].map(([, id]) => id);
  await ok("PUT", "/users/ann", { name: "Ann Lee" });
  const saved = await latestEntry();

  const edit = { action: "save", kind: "user", key: ["ann.lee"], was: ["ann"], body: { name: "Ann Lee" } };
  const { review, consequences } = (await administrator.route("POST", "/edit", edit)).value;
  expect(review.tallies).toEqual(["users: 1 renamed", "memberships: 1 kept"]);
  expect(consequences.first).toEqual([expect.stringMatching(/^Keeps member "ann.lee"/)]);
  await ok("PUT", "/users/ann?renameTo=ann.lee");
  const renamed = await htmlOf(await latestEntry());
  expect(renamed).toContain("user &quot;ann&quot; to &quot;ann.lee&quot;");
  expect(renamed).not.toContain("Removed");

  await ok("PUT", "/users/ann", { name: "A stranger" });
  expect(await linksIn(saved)).toEqual(["ann.lee"]);
  const deletion = await ok("DELETE", "/users/ann.lee");
  const deleted = await latestEntry();
  expect(await linksIn(saved)).toEqual([]);
  const { revision } = (await undo(deletion)).json;
  expect(await linksIn(saved)).toEqual(["ann.lee"]);
  expect(await htmlOf(deleted)).toContain(`undone in revision ${revision}`);
});

test.each([undefined, {}, { id: "ann" }])("a rename with the body %j changes only the id", async (body) => {
  await start("draft-revoke-after-rename");
  await ok("PUT", "/users/ann", { name: "Ann Lee", disabled: true });
  await ok("PUT", "/users/ann?renameTo=ann", body);
  await ok("PUT", "/users/ann?renameTo=ann.lee", body);
  expect(await ok("GET", "/users/ann.lee")).toEqual({ id: "ann.lee", name: "Ann Lee", disabled: true });
});

test.each([
  "/static-roles/charge-nurse",
  "/dynamic-roles/saturday-night",
  "/object-roles/own-ward",
  "/object-types/chart",
  "/objects/chart/onc-1",
  "/attributes/user/grade",
  "/constraints/raise-or-approve",
  "/tests/until its end",
  "/users/paul",
])("a rename of %s previews no change, and its undo gives the same policy", async (path) => {
  const before = await ok("GET", "/policy");
  const { gained, lost, changed, newConflicts, brokenTests } = await ok("PUT", `${path}?renameTo=other&dryRun=true`);
  expect([gained, lost, changed, newConflicts, brokenTests].flat()).toEqual([]);
  const renamed = await ok("PUT", `${path}?renameTo=other`);
  expect((await api("GET", path)).status).toBe(404);
  expect((await undo(renamed)).status).toBe(200);
  expect(await ok("GET", "/policy")).toEqual(before);
  expect((await ok("GET", "/verification")).ok).toBe(true);
});

test("a rename reaches both sides of each comparison", async () => {
  await start("rename-manager");
  await ok("PUT", "/users/ann?renameTo=ann.lee");
  expect([await allows("bob", "approve", "invoice"), await allows("ann.lee", "approve", "invoice")]).toEqual([
    false,
    false,
  ]);
  expect((await ok("GET", "/users/bob")).attributes).toEqual({ manager: "ann.lee" });
});

test("a rename reaches a list that a rule loops over", async () => {
  await start("rename-exists");
  await ok("PUT", "/users/ann?renameTo=ann.lee");
  expect([await allows("ann.lee", "approve", "invoice"), await allows("bob", "approve", "invoice")]).toEqual([
    false,
    true,
  ]);
});

describe("a rename that might change a decision", () => {
  async function startWithRule(rule) {
    await start("draft-revoke-after-rename");
    await ok("PUT", "/static-roles/keyholder", { rule, members: [], permissions: { vault: ["open"] } });
  }

  test.each([
    ['user.id.startsWith("svc-")', "svc-ann", /spelt/],
    ['user.id == "boss"', "boss", /already stands/],
  ])("under %s is refused with its place, until it is confirmed", async (rule, to, reason) => {
    await startWithRule(rule);
    const { status, json } = await api("PUT", `/users/ann?renameTo=${to}`);
    expect([status, json.code]).toEqual([409, "rename"]);
    expect(json.places).toEqual([expect.stringMatching(reason)]);
    expect(json.detail).toContain('static role "keyholder"');
    const { gained } = await ok("PUT", `/users/ann?renameTo=${to}&confirmRename=true&dryRun=true`);
    expect(gained).toMatchObject([{ user: to, operation: "open" }]);
    await ok("PUT", `/users/ann?renameTo=${to}&confirmRename=true`);
    expect(await allows(to, "open", "vault")).toBe(true);
  });

  test("of an object lists who gains it, and so does its undo", async () => {
    await start("draft-revoke-after-rename");
    const rule = '!object.id.startsWith("secret-")';
    await ok("PUT", "/object-roles/public", { everyone: true, rule, permissions: { vault: ["open"] } });
    await ok("PUT", "/objects/vault/secret-1", {});
    const path = "/objects/vault/secret-1?renameTo=open-1&confirmRename=true";
    const { changed } = await ok("PUT", `${path}&dryRun=true`);
    expect(changed).toMatchObject([{ user: "ann", operation: "open", objectsGained: { ids: ["open-1"] } }]);
    const undone = await undo(await ok("PUT", path), "?dryRun=true");
    expect(undone.json.changed).toMatchObject([{ user: "ann", objectsLost: { ids: ["secret-1"] } }]);
  });

  test("is not one where the rule gives the same for both names", async () => {
    await startWithRule('user.id.startsWith("svc-")');
    expect((await api("PUT", "/users/ann?renameTo=ann.lee")).status).toBe(200);
  });

  test("is shown in the console before it is made, in a draft too", async () => {
    await startWithRule('user.id.startsWith("svc-")');
    const { id } = await ok("POST", "/drafts", { name: "A draft" });
    const edit = { action: "save", kind: "user", was: ["ann"], key: ["svc-ann"], body: {} };
    const administrator = await signedIn(server);
    for (const path of ["/edit", `/edit?draft=${id}`])
      expect((await administrator.route("POST", path, edit)).value.review.renameDoubts).toHaveLength(1);
  });
});

describe("deleting a user", () => {
  test("names what still holds the id, which stays a finding when another takes it, until it is mended", async () => {
    await start("recreated-user");
    const places = /the rule of static role "boss", and in the owner of diary "1"/;
    expect((await ok("DELETE", "/users/sam?dryRun=true")).notices).toEqual([expect.stringMatching(places)]);
    expect((await ok("DELETE", "/users/sam")).notices).toEqual([expect.stringMatching(places)]);
    expect(await findings()).toMatchObject([{ message: expect.stringMatching(places) }]);

    await ok("PUT", "/users/sam", { name: "Second Sam" });
    await ok("PUT", "/objects/diary/2", { attributes: { owner: "sam" } });
    expect(await findings()).toMatchObject([
      { message: expect.stringMatching(/diary "1"\. Another user has that id/) },
    ]);
    expect((await findings())[0].message).not.toContain('diary "2"');

    await ok("DELETE", "/static-roles/boss");
    await ok("DELETE", "/objects/diary/1");
    expect(await findings()).toEqual([]);
  });

  test("warns whoever creates, or then renames, a successor, and keeps the two apart in the logs", async () => {
    await start("recreated-user");
    await allows("sam", "open", "vault");
    const { revision } = await ok("DELETE", "/users/sam");
    expect((await ok("PUT", "/users/sam?dryRun=true", {})).notices).toEqual([
      expect.stringContaining("already stands"),
    ]);
    await ok("PUT", "/users/sam", {});
    await allows("sam", "open", "vault");
    expect((await api("PUT", "/users/sam?renameTo=sam.new")).json.places).toEqual([
      expect.stringContaining("earlier user"),
    ]);
    expect((await ok("GET", "/decisions?limit=2")).items.map(({ isEarlierUser }) => isEarlierUser)).toEqual([
      false,
      true,
    ]);
    expect((await compareSince(revision - 1)).notices).toEqual([expect.stringContaining('given their id: "sam"')]);
  });

  test("leaves no finding once a whole document puts the same user back", async () => {
    await start("recreated-user");
    const document = await ok("GET", "/policy");
    await ok("DELETE", "/users/sam");
    await ok("PUT", "/policy", { ...document, users: [{ id: "sam", name: "Second Sam" }] });
    expect(await findings()).toHaveLength(1);
    await start("recreated-user");
    await ok("DELETE", "/users/sam");
    await ok("PUT", "/policy", document);
    expect(await findings()).toEqual([]);
  });

  test("leaves no finding once it is undone", async () => {
    await start("recreated-user");
    await undo(await ok("DELETE", "/users/sam"));
    expect(await findings()).toEqual([]);
  });
});

describe("sessions", () => {
  const outcomeIn = async ({ id }, user, on = server, headers = {}) =>
    (await on.decide(ask(user, "open", "vault", "1", { context: { session: id } }), headers)).context?.reason ??
    "allowed";

  async function startWithSession() {
    await start("draft-revoke-after-rename");
    return ok("POST", "/sessions", { user: "ann", roles: ["keyholder"] });
  }

  test("end for good when their user is disabled", async () => {
    const session = await startWithSession();
    await ok("PUT", "/users/ann", { disabled: true });
    await ok("PUT", "/users/ann", { disabled: false });
    expect(await outcomeIn(session, "ann")).toBe("no_session");
  });

  test("follow a rename and its undo, on a second server too", async () => {
    const session = await startWithSession();
    const second = await startServer({ DATABASE_URL: server.env.DATABASE_URL });
    const onSecond = (user, { revision }) => outcomeIn(session, user, second, { "X-Min-Revision": revision });
    try {
      expect(await outcomeIn(session, "ann", second)).toBe("allowed");
      expect(await onSecond("ann", await ok("PUT", "/static-roles/keyholder?renameTo=keeper"))).toBe("allowed");
      const renamed = await ok("PUT", "/users/ann?renameTo=ann.lee");
      expect(await onSecond("ann.lee", renamed)).toBe("allowed");
      expect(await onSecond("ann", (await undo(renamed)).json)).toBe("allowed");
    } finally {
      await second.stop();
    }
  });

  test("do not get the role that takes a deleted one's name", async () => {
    const session = await startWithSession();
    await ok("PUT", "/static-roles/other", { members: ["ann"], permissions: { vault: ["open"] } });
    const { id } = await ok("POST", "/drafts", { name: "Replace" });
    await ok("DELETE", `/static-roles/keyholder?draft=${id}`);
    await ok("PUT", `/static-roles/other?renameTo=keyholder&draft=${id}`);
    await ok("POST", `/drafts/${id}/publication`);
    expect(await outcomeIn(session, "ann")).toBe("no_static_role");
  });

  test("stay with their own user when a draft swaps two ids", async () => {
    const session = await startWithSession();
    await ok("PUT", "/users/bob", {});
    const { id } = await ok("POST", "/drafts", { name: "Swap" });
    for (const [from, to] of [
      ["ann", "spare"],
      ["bob", "ann"],
      ["spare", "bob"],
    ])
      await ok("PUT", `/users/${from}?renameTo=${to}&draft=${id}`);
    await ok("POST", `/drafts/${id}/publication`);
    expect([await outcomeIn(session, "bob"), await outcomeIn(session, "ann")]).toEqual(["allowed", "no_session"]);
  });
});

test.each([".", ".."])("the id %s is reached with an equals sign before it", async (id) => {
  await ok("PUT", `/users/mina?renameTo=${id}`);
  expect((await ok("GET", `/users/=${id}`)).id).toBe(id);
  await ok("DELETE", `/users/=${id}`);
  expect((await api("GET", `/users/=${id}`)).status).toBe(404);
});

test("a filter finds a name however its accents are composed", async () => {
  await start("draft-revoke-after-rename");
  await ok("PUT", "/users/ann?renameTo=zo\u00eb");
  await ok("PUT", "/object-types/vault?renameTo=caf\u00e9");
  await ok("POST", "/sessions", { user: "zo\u00eb", roles: [] });
  await allows("zo\u00eb", "open", "caf\u00e9");
  for (const path of [
    "/sessions?user=zoe\u0308",
    "/decisions?type=cafe\u0301",
    "/users/zo\u00eb/permissions?type=cafe\u0301",
  ])
    expect((await ok("GET", path)).items, path).toHaveLength(1);
});
