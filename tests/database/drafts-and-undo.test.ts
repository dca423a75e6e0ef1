import { beforeEach, describe, expect, test } from "vitest";
import { casesOn } from "../support/cases";
import { signedIn } from "../support/console-client";
import { hospitalServer } from "../support/hospital-server";
import { ADMIN, sql } from "../support/processes";

const server = hospitalServer();
const { api, ok, start, allows, newDraft, publish, undo } = casesOn(server);
const MEMBER = "/static-roles/keyholder/members/ann";
const mayOpen = (user) => allows(user, "open", "vault");

let draft;
beforeEach(async () => {
  await start("draft-revoke-after-rename");
  draft = await newDraft();
});

describe("a draft", () => {
  test.each([
    ["/users/ann?renameTo=ann.lee", "ann.lee"],
    ["/static-roles/keyholder?renameTo=keeper", "ann"],
  ])("still revokes after %s", async (rename, user) => {
    await ok("DELETE", `${MEMBER}?draft=${draft}`);
    await ok("PUT", rename);
    expect([(await publish(draft)).status, await mayOpen(user)]).toEqual([200, false]);
  });

  test("that revokes clashes where a whole document has moved the member", async () => {
    await ok("DELETE", `${MEMBER}?draft=${draft}`);
    await ok("PUT", "/policy", (await api("GET", "/policy")).text.replaceAll("keyholder", "keeper"));
    const { status, json } = await publish(draft);
    expect([status, json.detail]).toEqual([409, expect.stringMatching(/role "keyholder" was removed.*Keep or drop/)]);
  });

  test("that revokes what someone else has revoked is no clash", async () => {
    await ok("DELETE", `${MEMBER}?draft=${draft}`);
    await ok("DELETE", MEMBER);
    expect((await publish(draft)).status).toBe(200);
  });

  test("that renames a role brings back nobody, and takes new members along", async () => {
    await ok("PUT", `/static-roles/keyholder?renameTo=keeper&draft=${draft}`);
    await ok("DELETE", MEMBER);
    await ok("PUT", "/users/bob", {});
    await ok("PUT", "/static-roles/keyholder/members/bob");
    expect((await publish(draft)).status).toBe(200);
    expect((await ok("GET", "/static-roles/keeper/members")).items).toMatchObject([{ user: "bob" }]);
  });

  test.each([false, true])(
    "that renames a user clashes once she is deleted (and re-created: %s)",
    async (isRecreated) => {
      await ok("PUT", `/users/ann?renameTo=ann.lee&draft=${draft}`);
      await ok("DELETE", "/users/ann");
      if (isRecreated) await ok("PUT", "/users/ann", {});
      const { status, json } = await publish(draft);
      expect([status, json.detail]).toEqual([409, expect.stringContaining('User "ann" was deleted in revision')]);
      expect((await api("GET", "/users/ann.lee")).status).toBe(404);
    },
  );

  test("never lands on a new user who took the id, unless that is chosen", async () => {
    await ok("PUT", "/users/bob", {});
    await ok("PUT", `/static-roles/keyholder/members/bob?draft=${draft}`);
    await ok("DELETE", "/users/bob");
    await ok("PUT", "/users/bob", {});
    expect((await publish(draft)).status).toBe(409);
    const { version, clashReasons } = await ok("GET", `/drafts/${draft}`);
    expect(clashReasons).toEqual([expect.stringContaining('User "bob" was deleted')]);
    await (await signedIn(server)).action("keepInDraft", draft, version, 0);
    expect([(await publish(draft)).status, await mayOpen("bob")]).toEqual([200, true]);
  });

  test("cannot give a user that it deletes a successor", async () => {
    await ok("DELETE", `/users/ann?draft=${draft}`);
    expect((await api("PUT", `/users/ann?draft=${draft}`, {})).status).toBe(409);
  });

  test("that replaces a role does not hand the new one to members added since", async () => {
    await ok("DELETE", `/static-roles/keyholder?draft=${draft}`);
    await ok("PUT", `/static-roles/keyholder?draft=${draft}`, { permissions: { vault: ["open"] } });
    await ok("PUT", "/users/bob", {});
    await ok("PUT", "/static-roles/keyholder/members/bob");
    expect((await publish(draft)).json.detail).toContain('Member "bob" of static role "keyholder" was added meanwhile');
    await ok("DELETE", "/static-roles/keyholder/members/bob");
    expect([(await publish(draft)).status, await mayOpen("ann")]).toEqual([200, false]);
  });

  test("can replace a role, and give the new one to a member of the old", async () => {
    await ok("DELETE", `/static-roles/keyholder?draft=${draft}`);
    await ok("PUT", `/static-roles/keyholder?draft=${draft}`, { permissions: { vault: ["open"] } });
    await ok("PUT", `${MEMBER}?draft=${draft}`);
    expect([(await publish(draft)).status, await mayOpen("ann")]).toEqual([200, true]);
  });

  test("that renames a user follows into an object stored since", async () => {
    await start("draft-rename-new-object");
    await ok("PUT", `/users/ann?renameTo=ann.lee&draft=${draft}`);
    await ok("PUT", "/objects/invoice/2", { attributes: { createdBy: "ann" } });
    expect([(await publish(draft)).status, await allows("ann.lee", "approve", "invoice", "2")]).toEqual([200, false]);
  });

  test("that disables someone is not held up by a rename of their manager", async () => {
    await start("rename-manager");
    await ok("PUT", `/users/bob?draft=${draft}`, { disabled: true, attributes: { manager: "ann" } });
    await ok("PUT", "/users/ann?renameTo=ann.lee");
    expect((await publish(draft)).status).toBe(200);
    expect(await ok("GET", "/users/bob")).toMatchObject({ disabled: true, attributes: { manager: "ann.lee" } });
  });

  test("that deletes a user names the role that she has been given since", async () => {
    await ok("DELETE", `/users/ann?draft=${draft}`);
    await ok("PUT", "/static-roles/keeper", { members: ["ann"] });
    expect((await publish(draft)).json.detail).toContain('Member "ann" of static role "keeper" was added meanwhile');
  });

  test("whose change is kept does not undo what it never touched", async () => {
    await ok("PUT", `/users/ann?draft=${draft}`, { name: "Ann Lee" });
    await ok("PUT", "/users/ann", { disabled: true });
    await (await signedIn(server)).action("keepInDraft", draft, (await ok("GET", `/drafts/${draft}`)).version, 0);
    await publish(draft);
    expect(await ok("GET", "/users/ann")).toEqual({ id: "ann", name: "Ann Lee", disabled: true });
  });

  test("that stores an id clashes once that user is renamed", async () => {
    await start("draft-rename-new-object");
    await ok("PUT", `/objects/invoice/2?draft=${draft}`, { attributes: { createdBy: "ann" } });
    await ok("PUT", "/users/ann?renameTo=ann.lee");
    expect((await publish(draft)).json.detail).toContain('User "ann" was renamed');
  });

  test("that renames clashes once a new rule makes that uncertain", async () => {
    await ok("PUT", `/users/ann?renameTo=root&draft=${draft}`);
    await ok("PUT", "/static-roles/boss", { rule: 'user.id == "root"' });
    expect((await publish(draft)).json.detail).toContain("might now change decisions");
  });
});

describe("a draft that release 0.1.0 stored", () => {
  const member = (role) => ({ layer: "static", role, user: "ann", periods: [{}] });
  const revoking = { kind: "membership", before: member("keyholder"), after: null };

  async function store(plan) {
    const { at } = (await ok("GET", "/history")).items[0];
    await sql(server.env.DATABASE_URL, 'UPDATE "Draft" SET plan = $1, "updatedAt" = $2 WHERE id = $3', [
      JSON.stringify(plan),
      at,
      draft,
    ]);
  }

  test("still revokes after a rename", async () => {
    await store({ changes: [revoking], renames: [] });
    await ok("PUT", "/users/ann?renameTo=ann.lee");
    expect([(await publish(draft)).status, await mayOpen("ann.lee")]).toEqual([200, false]);
  });

  test("clashes if it had lost its member before its last edit", async () => {
    await ok("PUT", "/users/ann?renameTo=ann.lee");
    await store({ changes: [revoking], renames: [] });
    expect((await publish(draft)).status).toBe(409);
  });

  test.each([
    [
      ["PUT", "/static-roles/keyholder?renameTo=keeper&"],
      ["DELETE", "/static-roles/keeper/members/ann?"],
    ],
    [
      ["DELETE", `${MEMBER}?`],
      ["PUT", "/static-roles/keyholder?renameTo=keeper&"],
    ],
    [
      ["PUT", "/static-roles/keyholder?renameTo=keeper&"],
      ["DELETE", "/users/ann?"],
    ],
  ])("keeps a revocation that stands beside a rename: %j, %j", async (...edits) => {
    for (const [method, path] of edits) await ok(method, `${path}draft=${draft}`);
    const { changes } = await ok("GET", `/drafts/${draft}`);
    await store({ changes, renames: [{ kind: "staticRole", from: "keyholder", to: "keeper" }] });
    expect([(await publish(draft)).status, await mayOpen("ann")]).toEqual([200, false]);
  });

  test("renames without bringing anybody back", async () => {
    await ok("PUT", `/static-roles/keyholder?renameTo=keeper&draft=${draft}`);
    const { changes } = await ok("GET", `/drafts/${draft}`);
    await store({ changes, renames: [{ kind: "staticRole", from: "keyholder", to: "keeper" }] });
    await ok("DELETE", MEMBER);
    expect([(await publish(draft)).status, await mayOpen("ann")]).toEqual([200, false]);
  });
});

describe("an undo", () => {
  test("of a rename is a rename", async () => {
    const renamed = await ok("PUT", "/static-roles/keyholder?renameTo=keeper");
    await ok("DELETE", "/static-roles/keeper/members/ann");
    expect([(await undo(renamed)).status, await mayOpen("ann")]).toEqual([200, false]);
    expect((await api("GET", "/static-roles/keyholder")).status).toBe(200);
  });

  test("of a published rename is one too, and the log says so", async () => {
    await ok("PUT", `/users/ann?renameTo=ann.lee&draft=${draft}`);
    const published = (await publish(draft)).json;
    await ok("DELETE", "/static-roles/keyholder/members/ann.lee");
    expect([(await undo(published)).status, await mayOpen("ann")]).toEqual([200, false]);
    expect((await ok("GET", "/history")).items[0].note).toContain('Renamed user "ann.lee" to "ann".');
  });

  test("of a document that moved a member does not bring her back", async () => {
    const replaced = await ok("PUT", "/policy", (await api("GET", "/policy")).text.replaceAll("keyholder", "keeper"));
    await ok("DELETE", "/static-roles/keeper/members/ann");
    expect([(await undo(replaced)).status, await mayOpen("ann")]).toEqual([409, false]);
  });

  test("does not enable someone who was disabled again since", async () => {
    const first = await ok("PUT", "/users/ann", { disabled: true });
    await ok("PUT", "/users/ann", {});
    await ok("PUT", "/users/ann", { disabled: true });
    expect((await undo(first)).status).toBe(409);
  });

  test("of a deletion does not give the roles to a new user with the same id", async () => {
    const deleted = await ok("DELETE", "/users/ann");
    await ok("PUT", "/users/ann", {});
    expect([(await undo(deleted)).status, await mayOpen("ann")]).toEqual([409, false]);
  });

  test("of a deletion works again once the successor's creation is undone", async () => {
    const deleted = await ok("DELETE", "/users/ann");
    await undo(await ok("PUT", "/users/ann", {}));
    expect([(await undo(deleted)).status, await mayOpen("ann")]).toEqual([200, true]);
  });

  test("goes back through several revisions, newest first", async () => {
    const before = await ok("GET", "/policy");
    const made = [
      await ok("PUT", "/users/ann", { name: "Ann" }),
      await ok("PUT", "/users/ann?renameTo=ann.lee"),
      await ok("PUT", "/users/ann.lee?renameTo=lee", { name: "Lee" }),
      await ok("DELETE", "/users/lee"),
    ];
    for (const revision of made.toReversed()) expect((await undo(revision)).json).not.toHaveProperty("detail");
    expect(await ok("GET", "/policy")).toEqual(before);
  });

  test("lifts no guard unasked behind a rename", async () => {
    await start("undo-type-rename-lifts");
    const body = { operations: ["read", "purge"], guarded: { dynamic: ["purge"] } };
    const renamed = await ok("PUT", "/object-types/archive?renameTo=store", body);
    expect((await undo(renamed)).json).toMatchObject({ status: 409, code: "guards" });
    expect((await undo(renamed, "?liftGuards=true")).status).toBe(200);
  });
});

describe("what was reviewed is what is written", () => {
  const tagOf = async (path) => (await api("GET", path)).headers.get("etag");

  test.each(["", "?dryRun=true", "?merge=true"])("PUT /policy%s keeps to its preconditions", async (query) => {
    const put = async (headers) => (await api("PUT", `/policy${query}`, { format: 1 }, headers)).status;
    expect([await put({ "If-None-Match": "*" }), await put({ "If-Match": '"1"' })]).toEqual([412, 412]);
    expect(await mayOpen("ann")).toBe(true);
    expect(await put({ "If-Match": await tagOf("/policy") })).toBe(200);
  });

  test("a draft is published, previewed and discarded only at its ETag", async () => {
    const stale = { "If-Match": await tagOf(`/drafts/${draft}`) };
    await ok("DELETE", `${MEMBER}?draft=${draft}`);
    const preview = (headers) => api("POST", `/drafts/${draft}/publication?dryRun=true`, undefined, headers);
    const replies = [
      await publish(draft, stale),
      await preview(stale),
      await api("DELETE", `/drafts/${draft}`, undefined, stale),
    ];
    expect(replies.map(({ status }) => status)).toEqual([412, 412, 412]);
    const reviewed = (await preview()).headers.get("etag");
    expect((await preview({ "If-Match": reviewed })).status).toBe(200);
    await ok("PUT", "/users/bob", {});
    expect((await publish(draft, { "If-Match": reviewed })).status).toBe(412);
    expect((await publish(draft, { "If-Match": await tagOf(`/drafts/${draft}`) })).status).toBe(200);
  });

  test("a role's ETag covers its members", async () => {
    const headers = { "If-Match": await tagOf("/static-roles/keyholder") };
    await ok("DELETE", MEMBER);
    const body = { members: ["ann"], permissions: { vault: ["open"] } };
    expect((await api("PUT", "/static-roles/keyholder", body, headers)).status).toBe(412);
  });

  test("an undo, and a write that has no ETag, fail a stale If-Match too", async () => {
    const { revision } = await ok("DELETE", MEMBER);
    const stale = { "If-Match": '"0"' };
    expect((await api("POST", `/revisions/${revision}/undo`, undefined, stale)).status).toBe(412);
    expect((await api("PUT", "/decision-log", { enabled: false, retentionDays: 1 }, stale)).status).toBe(412);
  });
});

describe("the people behind a draft", () => {
  async function analyst(name) {
    const account = { email: `${name}-${draft}@example.org`, password: ADMIN.password, role: "analyst" };
    await ok("POST", "/accounts", account);
    return { email: account.email, ...(await signedIn(server, account)) };
  }
  const lastEntry = async () => (await ok("GET", "/history")).items[0];

  test("are all named when it is published", async () => {
    const editor = await analyst("editor");
    await editor.confirmed(`/edit?draft=${draft}`, { action: "disable", users: ["ann"], disabled: true });
    await publish(draft);
    expect((await lastEntry()).note).toBe(
      `Draft "A draft" by API key FA_RBAC_API_KEY. Also edited by ${editor.email}.`,
    );
  });

  test("only its creator or an administrator discards it, and the log says who", async () => {
    const creator = await analyst("creator");
    const other = await analyst("other");
    const own = (await creator.action("startDraft", "Mine")).value;
    const another = (await creator.action("startDraft", "Mine too")).value;
    expect((await other.action("discardDraft", own)).status).toBe(403);
    expect((await creator.action("discardDraft", own)).status).toBe(200);
    expect(await lastEntry()).toMatchObject({ action: "draft.discard", actor: creator.email, revision: null });
    expect((await api("DELETE", `/drafts/${another}`)).status).toBe(200);
  });
});
