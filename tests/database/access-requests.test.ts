import { beforeEach, describe, expect, test } from "vitest";
import { principalOfKey } from "../../lib/auth/principal";
import { sweepRequests } from "../../lib/governance/requests/sweep";
import { listUserRoles } from "../../lib/operations/access/list-user-roles";
import { createDraft } from "../../lib/operations/drafts/create-draft";
import { publishDraft } from "../../lib/operations/drafts/publish-draft";
import { listHistory } from "../../lib/operations/history/list-history";
import { verifyHistory } from "../../lib/operations/history/verify-history";
import { deleteEntity } from "../../lib/operations/policy/delete-entity";
import { assignAsOwner } from "../../lib/operations/portal/assign-as-owner";
import { revokeAsOwner } from "../../lib/operations/portal/revoke-as-owner";
import { approveRequest } from "../../lib/operations/requests/approve-request";
import { completeTask } from "../../lib/operations/requests/complete-task";
import { createRequest } from "../../lib/operations/requests/create-request";
import { denyRequest } from "../../lib/operations/requests/deny-request";
import { endRequest } from "../../lib/operations/requests/end-request";
import { getRequest } from "../../lib/operations/requests/get-request";
import { listRequests } from "../../lib/operations/requests/list-requests";
import { documentOf } from "../../lib/policy/document/write";
import { insertAccount } from "../../lib/store/accounts";
import { company, companyWith, HOURS, inHours, inProcessCompany } from "../support/company";

const office = inProcessCompany();
const { run, may, periodsOf } = office;
beforeEach(() => office.load(company()));

const statusIn = (reply) => reply.status ?? reply;
const asking = (user, more = {}) =>
  run(createRequest, { user, role: "prod-admin", duration: "PT2H", reason: "A fault", ...more });
const asked = async (user = "eli", more = {}) => (await asking(user, more)).id;
const activated = (user = "eli", more = {}) => asked(user, { role: "break-glass", duration: "PT1H", ...more });
const approve = async (id, by, more = {}) => statusIn(await run(approveRequest, { id, by, ...more }));
const end = async (id, by) => statusIn(await run(endRequest, { id, by }));
const read = (id) => run(getRequest, { id });
const statusOf = async (id) => (await read(id)).status;
const sweep = () => sweepRequests(office.context.store);
const lengthsOf = (periods) => periods.map(({ from, until }) => (Date.parse(until) - Date.parse(from)) / HOURS);
const disable = (id) => office.merge({ users: [{ id, disabled: true }] });
const newTask = () => crypto.randomUUID();

async function granted(user = "eli", more = {}) {
  const id = await asked(user, more);
  await approve(id, "max");
  expect(await approve(id, "omar")).toBe("approved");
  return id;
}

function linkAdministrator(userId) {
  const account = { email: `${crypto.randomUUID()}@example.org`, name: userId, role: "administrator", userId };
  return insertAccount(office.context.store.db, account);
}

describe("asking", () => {
  test("what is not theirs is 403, what is beyond the terms 422, and a clash 409", async () => {
    await office.merge({ delegations: [{ role: "engineer", by: "eli", to: "ivy", until: inHours(5) }] });
    await office.merge({ staticRoles: { auditor: { members: [{ user: "eve", from: inHours(1) }] } } });
    await disable("olga");
    const refused = [
      [403, "ivy"],
      [403, "olga"],
      [403, "ghost"],
      [403, "eli", { role: "auditor" }],
      [422, undefined],
      [422, "eli", { duration: "PT8H1M" }],
      [422, "eli", { duration: "2h" }],
      [422, "eli", { reason: " \n" }],
      [422, "eli", { from: inHours(30 * 24 + 1) }],
      [422, "eli", { role: "break-glass", duration: "PT1H", from: inHours(1) }],
      [409, "eve"],
    ];
    for (const [status, user, more] of refused)
      expect([user, more, await asking(user, more)]).toEqual([user, more, status]);
    const atOnce = await Promise.all([asking("eli"), asking("eli"), asking("eli")]);
    expect(atOnce.map(statusIn).sort()).toEqual([409, 409, "pending"]);
  });

  test("a self-activation holds at once, explains itself, and is cleared away when its time is up", async () => {
    const id = await activated("eli", { task: "INC-1" });
    expect([may("eli", "wipe"), may("eli", "wipe", Date.now() + HOURS)]).toEqual([true, false]);
    const { items } = await run(listUserRoles, { id: "eli" });
    expect(items.find(({ name }) => name === "break-glass").grounds[0].origin.words).toMatch(
      /^self-activated for INC-1, until /,
    );

    office.passHours(1);
    expect([await statusOf(id), await end(id, "eli")]).toEqual(["ended", 409]);
    await sweep();
    expect(periodsOf("eli", "break-glass")).toEqual([]);
  });

  test("a request lapses after 7 days, and can then be made again", async () => {
    const id = await asked();
    office.passHours(7 * 24 - 1);
    expect(await approve(id, "max")).toBe("pending");
    office.passHours(1);
    expect([await approve(id, "olga"), await statusOf(id), statusIn(await asking("eli"))]).toEqual([
      409,
      "expired",
      "pending",
    ]);
    await sweep();
    expect((await read(id)).history.map(({ event }) => event)).toEqual(["asked", "stageApproved", "expired"]);
    expect((await run(listRequests, { user: "eli", status: "expired" })).items).toMatchObject([{ id }]);
  });
});

describe("approving", () => {
  test("the stages go in order, an approver may only shorten, and the log names the key and the person", async () => {
    const id = await asked("eli", { task: "INC-7" });
    expect([await approve(id, "olga"), await approve(id, "eli"), await approve(id, undefined)]).toEqual([
      403, 403, 422,
    ]);
    expect(await approve(id, "max", { duration: "PT1H" })).toBe("pending");
    expect([await approve(id, "olga", { duration: "PT2H" }), await approve(id, "olga", { stage: 0 })]).toEqual([
      422, 409,
    ]);
    expect(may("eli", "restart")).toBe(false);
    expect(await approve(id, "olga")).toBe("approved");

    expect([may("eli", "restart"), lengthsOf(periodsOf("eli", "prod-admin"))]).toEqual([true, [1]]);
    const [entry] = (await run(listHistory, {})).items;
    expect(entry.actor).toBe("API key chat for olga");
    expect(entry.note).toMatch(/^Approved by Max Manager and Olga Owner for INC-7, until /);
    expect(await run(verifyHistory, {})).toMatchObject({ ok: true });
  });

  test("two approvers at once count once, and so does an approval against a denial", async () => {
    const id = await asked();
    await approve(id, "max");
    const before = office.revision();
    const replies = await Promise.all([approve(id, "olga"), approve(id, "omar"), approve(id, "olga")]);
    expect([replies.sort(), office.revision() - before]).toEqual([[409, 409, "approved"], 1]);

    const other = await asked("eve");
    await approve(other, "max");
    const [approval, denial] = await Promise.all([approve(other, "olga"), run(denyRequest, { id: other, by: "omar" })]);
    expect([approval, statusIn(denial)].filter((status) => status === 409)).toHaveLength(1);
    expect(may("eve", "restart")).toBe(approval === "approved");
  });

  test("one person counts once, even under a new id, and a stage with nobody left falls to the administrators", async () => {
    await office.load(companyWith({}, { owners: ["max"] }));
    await linkAdministrator("eli");
    await linkAdministrator("sam");
    const id = await asked();
    expect(await approve(id, "sam")).toBe(403);
    await approve(id, "max");
    await office.rename("user", ["max"], "maxine");
    expect([await approve(id, "maxine"), await approve(id, "eli"), await approve(id, "ivy")]).toEqual([403, 403, 403]);
    expect(await run(approveRequest, { id }, principalOfKey("A key", ["govern"]))).toBe(422);
    expect(await approve(id, "sam")).toBe("approved");
  });

  test("a borrowed role decides nothing, and nor does a new role under a deleted one's name", async () => {
    await office.load(companyWith({ approvals: [{ role: "security" }] }));
    await office.merge({ delegations: [{ role: "security", by: "sam", to: "ivy", until: inHours(5) }] });
    const id = await asked();
    expect(await approve(id, "ivy")).toBe(403);
    await office.remove("role", ["static", "security"]);
    await office.merge({ staticRoles: { security: { members: ["ivy"] } } });
    expect([await approve(id, "ivy"), await approve(id, undefined)]).toEqual([403, "approved"]);
  });

  test("the right to ask, the constraints, the limit and earlier approvers are checked again", async () => {
    const id = await asked();
    await approve(id, "max");
    await office.remove("membership", ["static", "engineer", "eli"]);
    expect(await approve(id, "olga")).toBe(403);
    await office.undo();
    await office.save("membership", ["static", "auditor", "eli"], {});
    expect(await approve(id, "olga")).toBe(409);
    await office.undo();
    await office.merge({
      users: [{ id: "eli", attributes: { manager: "sam" } }],
      staticRoles: { "prod-admin": { requestable: { maxDuration: "PT30M" } } },
    });
    expect([await approve(id, "olga"), await approve(id, "sam"), await approve(id, "olga")]).toEqual([
      403,
      "pending",
      "approved",
    ]);
    expect(lengthsOf(periodsOf("eli", "prod-admin"))).toEqual([0.5]);
  });

  test("whoever takes a deleted manager's id does not decide what was waiting", async () => {
    const id = await asked();
    await office.remove("user", ["max"]);
    await office.save("user", ["max"], {});
    expect([await approve(id, "max"), await approve(id, undefined)]).toEqual([403, "pending"]);
  });

  test("taking the stages away grants nothing that was waiting", async () => {
    const id = await asked();
    await office.merge({ staticRoles: { "prod-admin": { requestable: { approvals: [] } } } });
    await sweep();
    expect([await approve(id, "max"), await statusOf(id), may("eli", "restart")]).toEqual([403, "pending", false]);
  });
});

describe("ending", () => {
  test("it removes that period alone, even beside one with the same dates", async () => {
    const from = inHours(24);
    const standing = { from, until: new Date(Date.parse(from) + 2 * HOURS).toISOString() };
    await office.save("membership", ["static", "prod-admin", "eli"], standing);
    const before = periodsOf("eli", "prod-admin");
    const first = await granted("eli", { from });
    const second = await granted("eli", { from });
    expect([may("eli", "restart"), await end(first, "max"), await end(first, "eli")]).toEqual([false, 403, "ended"]);
    expect([await statusOf(second), await end(second, "olga")]).toEqual(["approved", "ended"]);
    expect(periodsOf("eli", "prod-admin")).toEqual(before);
  });

  test("completing a task ends its grants and cancels its requests in one commit, for good", async () => {
    const task = newTask();
    const ids = [
      await granted("eli", { task }),
      await activated("eve", { task }),
      await asked("eve", { task }),
      await activated("olga"),
    ];
    const exported = documentOf(office.engine().policy);
    const before = office.revision();
    expect(await run(completeTask, { task })).toMatchObject({ ended: 2, cancelled: 1 });
    expect(await run(completeTask, { task })).toMatchObject({ ended: 0, cancelled: 0 });
    expect(await Promise.all(ids.map(statusOf))).toEqual(["ended", "ended", "cancelled", "approved"]);
    expect([office.revision() - before, await asking("eli", { task }), await office.undo()]).toEqual([1, 409, 409]);

    expect((await office.send(exported)).notices.join()).toContain("will end again");
    await sweep();
    expect([may("eli", "restart"), may("eve", "wipe"), may("olga", "wipe")]).toEqual([false, false, true]);
  });

  test("a grant follows its period through a revocation, an undo, a shorter end and renames", async () => {
    const task = newTask();
    const id = await granted("eli", { task });
    await office.remove("membership", ["static", "prod-admin", "eli"]);
    expect(await statusOf(id)).toBe("ended");
    await office.undo();
    await office.merge({ staticRoles: { "prod-admin": { members: [{ user: "eli", until: inHours(1) }] } } });
    await office.rename("user", ["eli"], "elias");
    await office.rename("role", ["static", "prod-admin"], "root");
    expect(await read(id)).toMatchObject({ status: "approved", user: "elias", role: "root" });
    await run(completeTask, { task });
    expect(periodsOf("elias", "root")).toEqual([]);
  });

  test.each([
    ["user", ["eli"]],
    ["role", ["static", "prod-admin"]],
  ])("a grant that comes back with its deleted %s is still its task's", async (kind, key) => {
    const task = newTask();
    await granted("eli", { task });
    await office.remove(kind, key);
    await office.undo();
    await office.remove(kind, key);
    await office.undo();
    expect([may("eli", "restart"), (await run(completeTask, { task })).ended, may("eli", "restart")]).toEqual([
      true,
      1,
      false,
    ]);
  });

  test("a grant stays its task's under any dates within what was approved", async () => {
    const task = newTask();
    await granted("eli", { task });
    await office.save("membership", ["static", "prod-admin", "eli"], { until: inHours(1) });
    await office.undo();
    await office.save("membership", ["static", "prod-admin", "eli"], { until: inHours(1.5) });
    await run(completeTask, { task });
    expect(periodsOf("eli", "prod-admin")).toEqual([]);
  });

  test("a grant that is made longer is the administrator's own, and they are told so", async () => {
    const id = await granted();
    const { notices } = await office.merge({
      staticRoles: { "prod-admin": { members: [{ user: "eli", until: inHours(99) }] } },
    });
    expect([await statusOf(id), notices.join()]).toEqual(["ended", expect.stringContaining("which no task ends")]);
  });

  test("losing the right to ask ends a grant, even one that brings that right along", async () => {
    await office.load(companyWith({}, { inherits: ["engineer"] }));
    const [lost, kept] = [await granted("eli"), await granted("eve")];
    const { pending } = await run(deleteEntity, {
      kind: "membership",
      key: ["static", "engineer", "eli"],
      dryRun: true,
    });
    expect(pending.preview.notices).toEqual([
      expect.stringMatching(/also ends 1 requested grant.*"prod-admin" for "eli"/),
    ]);
    await office.remove("membership", ["static", "engineer", "eli"]);
    expect(await asking("eli")).toBe(403);
    await sweep();
    expect([await statusOf(lost), await statusOf(kept), may("eli", "restart")]).toEqual(["ended", "approved", false]);
  });

  test("a leaver's requests are cancelled, and are not those of a new user or role with the name", async () => {
    const [disabled, deleted] = [await asked("eve"), await asked("eli")];
    const [grant, ofRole] = [await activated("eli"), await asked("olga")];
    await disable("eve");
    await office.remove("user", ["eli"]);
    await office.remove("role", ["static", "prod-admin"]);
    await office.send(company());
    expect(await Promise.all([disabled, deleted, grant, ofRole].map(statusOf))).toEqual([
      "cancelled",
      "cancelled",
      "ended",
      "cancelled",
    ]);
    expect([(await run(listRequests, { user: "eli" })).items, await end(deleted, "eli")]).toEqual([[], 403]);
  });
});

describe("owners", () => {
  const assign = (by, user, more = {}) =>
    run(assignAsOwner, { role: "prod-admin", by, user, until: inHours(1), ...more });

  test("they assign only others, only where nobody else must approve, and within the limit", async () => {
    expect(await assign("olga", "eli")).toBe(403);
    await office.send(companyWith({ approvals: ["owner"] }));
    await office.save("membership", ["static", "auditor", "eve"], {});
    const refused = [
      assign("olga", "olga"),
      assign("max", "eli"),
      assign("olga", "eli", { until: undefined }),
      assign("olga", "eve"),
    ];
    expect(await Promise.all(refused)).toEqual([403, 403, 422, 409]);
    await assign("olga", "eli");
    expect([await run(revokeAsOwner, { role: "prod-admin", user: "eli", by: "max" }), may("eli", "restart")]).toEqual([
      403,
      true,
    ]);
    await run(revokeAsOwner, { role: "prod-admin", user: "eli", by: "omar" });
    expect(may("eli", "restart")).toBe(false);
  });

  test("a draft never makes an owner or an approver of whoever took an old name", async () => {
    const newDraft = async () => (await office.must(createDraft, { name: "A draft" })).id;
    const naming = await newDraft();
    await office.save("role", ["static", "auditor"], { owners: ["ivy"] }, { draft: naming });
    await office.remove("user", ["ivy"]);
    await office.save("user", ["ivy"], {});
    expect(await run(publishDraft, { id: naming })).toBe(409);

    const replacing = await newDraft();
    await run(deleteEntity, { kind: "role", key: ["static", "security"], draft: replacing });
    await office.save("role", ["static", "security"], { members: ["ivy"] }, { draft: replacing });
    await office.merge({ staticRoles: { "prod-admin": { requestable: { approvals: [{ role: "security" }] } } } });
    expect(await run(publishDraft, { id: replacing })).toBe(409);
  });
});
