import { createHash } from "node:crypto";
import readWorkbook from "read-excel-file/node";
import { beforeEach, describe, expect, test } from "vitest";
import { principalOfKey } from "../../lib/auth/principal";
import { startReview } from "../../lib/governance/reviews/start";
import { keepReviewsUp } from "../../lib/governance/reviews/upkeep";
import { handOverRole } from "../../lib/operations/directory/hand-over-role";
import { listEntryChanges } from "../../lib/operations/history/list-entry-changes";
import { completeTask } from "../../lib/operations/requests/complete-task";
import { createRequest } from "../../lib/operations/requests/create-request";
import { cancelReview } from "../../lib/operations/reviews/cancel-review";
import { completeReview } from "../../lib/operations/reviews/complete-review";
import { createReview } from "../../lib/operations/reviews/create-review";
import { decideItems } from "../../lib/operations/reviews/decide-items";
import { exportEvidence } from "../../lib/operations/reviews/export-evidence";
import { getReview } from "../../lib/operations/reviews/get-review";
import { listFollowUps } from "../../lib/operations/reviews/list-follow-ups";
import { listReviewItems } from "../../lib/operations/reviews/list-review-items";
import { listReviews } from "../../lib/operations/reviews/list-reviews";
import { previewReview } from "../../lib/operations/reviews/preview-review";
import { reassignItems } from "../../lib/operations/reviews/reassign-items";
import { insertAccount } from "../../lib/store/accounts";
import { company, inHours, inProcessCompany } from "../support/company";

const office = inProcessCompany();
const { run, periodsOf } = office;

const ROLES = {
  engineer: { members: ["eli", "eve", "olga"], permissions: { server: ["read"] }, delegable: true, owners: ["olga"] },
  lead: { members: ["eve"], inherits: ["engineer"], owners: ["max"] },
  reports: { rule: 'has(user.manager) && user.manager == "max"', owners: ["sam"] },
};
const LOAN = { role: "engineer", by: "eli", to: "ivy", until: "2999-01-01T00:00:00Z" };
beforeEach(() => office.load(company(ROLES, { delegations: [LOAN] })));

const start = async (terms = {}) =>
  (await office.must(createReview, { name: "Q1", roles: ["engineer"], reviewers: { user: "sam" }, ...terms })).id;
const itemsOf = async (id) => (await run(listReviewItems, { id })).items;
const itemOf = async (id, user, role = undefined) =>
  (await itemsOf(id)).find((item) => item.user === user && item.role === (role ?? item.role));
const columnOf = async (id, field) =>
  Object.fromEntries((await itemsOf(id)).map((item) => [item.user ?? item.basis, item[field]]));
const complete = (id, how = {}) => run(completeReview, { id, ...how });
const revokeMember = (user, role = "engineer") => office.remove("membership", ["static", role, user]);
const assign = (user, period = {}) => office.save("membership", ["static", "engineer", user], period);

async function decide(id, user, decision, by = "sam", note = undefined) {
  const reply = await run(decideItems, { id, items: [(await itemOf(id, user)).id], by, decision, note });
  return reply.decision ?? reply;
}

describe("starting", () => {
  test("each way has an item, nobody gets their own, and the preview counts the same", async () => {
    const coverage = { roles: ["engineer", "reports"], reviewers: "owner" };
    const id = await start(coverage);
    expect(
      (await itemsOf(id)).map(({ role, user, basis, reviewer, holders }) => [role, user, basis, reviewer, holders]),
    ).toEqual([
      ["engineer", "eli", "member", "olga", undefined],
      ["engineer", "eve", "member", "olga", undefined],
      ["engineer", "ivy", "delegation", "olga", undefined],
      ["engineer", "olga", "member", null, undefined],
      ["reports", null, "rule", "sam", ["eli", "eve", "olga"]],
    ]);
    const { reviewers, uncoveredSeniors } = await run(previewReview, coverage);
    expect([reviewers.map(({ reviewer, items }) => [reviewer, items]), uncoveredSeniors]).toEqual([
      [
        ["olga", 3],
        [null, 1],
        ["sam", 1],
      ],
      ["lead"],
    ]);
    expect(await columnOf(await start({ reviewers: "manager" }), "reviewer")).toEqual({
      eli: "max",
      eve: "max",
      olga: "max",
      ivy: null,
    });
    expect((await itemOf(await start({ includeSeniors: true }), "eve", "lead")).inherits).toEqual(["engineer"]);
  });

  test.each([
    { roles: [] },
    { roles: ["ghost"] },
    { reviewers: { user: "ghost" } },
    { due: "soon" },
    { onSilence: "approve" },
  ])("%j is 422", async (terms) => {
    expect(await run(createReview, { name: "Q1", reviewers: "owner", ...terms })).toBe(422);
  });

  test("a revocation that lands while it is being frozen is not missed", async () => {
    async function termsOf() {
      await revokeMember("eli");
      return { name: "Q1", roles: ["engineer"], reviewers: { user: "sam" }, due: new Date(), onSilence: "revoke" };
    }
    const { id } = await startReview(office.context.store, { label: "A test" }, termsOf);
    await assign("eli");
    await complete(id);
    expect([(await itemOf(id, "eli")).outcome, periodsOf("eli", "engineer")]).toEqual(["still_held", [{}]]);
  });

  test("items say who granted them, and flag what deserves a look", async () => {
    await complete(await start({ roles: ["auditor"] }));
    const inSales = ["eli", "eve", "olga", "ivy"].map((id) => ({
      id,
      attributes: { department: "sales", manager: "max" },
    }));
    await office.merge({ attributes: { user: { department: "string" } }, users: inSales });
    await office.merge({
      staticRoles: { auditor: { members: ["eli", "omar", "sam"] }, "prod-admin": { members: ["sam"] } },
    });
    await office.merge({
      users: [
        { id: "eli", attributes: { department: "legal" } },
        { id: "omar", disabled: true },
      ],
    });
    await office.rename("user", ["eli"], "elias");
    const use = {
      at: new Date(),
      revision: office.revision(),
      userId: "omar",
      operation: "audit",
      type: "ledger",
      objectId: "1",
      request: "{}",
    };
    await office.context.store.db.decisionRecord.create({ data: use });

    const items = await itemsOf(await start({ roles: ["auditor"], reviewers: "owner" }));
    expect(items.map(({ user, flags, granted }) => [user, flags.map(({ kind }) => kind).join(), granted.by])).toEqual([
      ["elias", "unusual,unused,moved,new", "command line"],
      ["omar", "disabled,new", "command line"],
      ["sam", "conflict,unused,new", "command line"],
    ]);
  });
});

test("a membership is credited to a request only while that request's grant is the part that lasts longest", async () => {
  const askFor = (user) =>
    run(createRequest, { user, role: "break-glass", duration: "PT1H", reason: "A fault", task: user });
  await office.save("membership", ["static", "break-glass", "eli"], { from: inHours(48) });
  for (const user of ["eve", "olga"])
    await office.save("membership", ["static", "break-glass", user], { until: inHours(0.5) });
  for (const user of ["eli", "eve", "olga"]) expect(await askFor(user)).toMatchObject({ status: "approved" });
  await run(completeTask, { task: "eve" });

  const granted = await columnOf(await start({ roles: ["break-glass"] }), "granted");
  expect([granted.eli.note, granted.eve.note]).toEqual([undefined, undefined]);
  expect(granted.eli.sequence).toBeLessThan(granted.eve.sequence);
  expect(granted.olga.note).toContain("olga");
});

describe("deciding", () => {
  test("an item is its reviewer's alone, and never its own user's", async () => {
    const id = await start({ reviewers: "owner" });
    await insertAccount(office.context.store.db, {
      email: "olga@example.org",
      name: "Olga",
      role: "administrator",
      userId: "olga",
    });
    expect([
      await decide(id, "eli", "keep", "sam"),
      await decide(id, "eli", "keep", "eli"),
      await decide(id, "olga", "keep", "olga"),
    ]).toEqual([403, 403, 403]);
    const everything = (await itemsOf(id)).map((item) => item.id);
    expect(await run(decideItems, { id, items: everything, by: "olga", decision: "keep" })).toBe(403);
    expect(await run(decideItems, { id: await start(), items: everything, by: "sam", decision: "keep" })).toBe(404);
    await run(decideItems, { id, items: everything.slice(0, 2), by: "olga", decision: "keep" });
    await decide(id, "eve", "revoke", "olga");
    expect((await itemsOf(id)).map(({ decision, decided }) => [decision, decided?.isBulk])).toEqual([
      ["keep", true],
      ["revoke", false],
      [null, undefined],
      [null, undefined],
    ]);
    const counted = async (filter) =>
      (await run(listReviewItems, { id, ...filter, numbered: { page: 1, size: 25 } })).position.total;
    expect([
      await counted({ decision: "undecided" }),
      await counted({ reviewer: "olga" }),
      await counted({ search: "engineer" }),
    ]).toEqual([2, 3, 4]);
    expect(
      await run(decideItems, { id, items: everything, decision: "keep" }, principalOfKey("A key", ["govern"])),
    ).toBe(422);
    expect((await run(getReview, { id })).progress).toEqual({ items: 4, keep: 1, revoke: 1, undecided: 2 });
  });

  test("items are reassigned, follow their reviewer's rename, and fall to the administrators when the reviewer leaves", async () => {
    const id = await start();
    await decide(id, "ivy", "keep");
    expect(await run(reassignItems, { id, from: "sam", to: "eli" })).toEqual({ moved: 2, ownItems: 1 });
    await office.rename("user", ["eli"], "elias");
    expect(await columnOf(id, "reviewer")).toEqual({ elias: "sam", eve: "elias", olga: "elias", ivy: "sam" });
    await office.remove("user", ["sam"]);
    await office.save("user", ["sam"], {});
    expect(await decide(id, "elias", "keep")).toBe(403);
    expect((await run(getReview, { id })).byReviewer).toMatchObject([
      { reviewer: null, items: 1 },
      { reviewer: "elias", items: 2 },
      { reviewer: "sam (deleted)", keep: 1 },
    ]);
  });
});

describe("completing", () => {
  test("it makes one commit, names another way that remains, and never changes again", async () => {
    const id = await start({ roles: ["engineer", "reports"] });
    expect((await itemOf(id, "eve")).ifRevoked).toContain('through "lead"');
    for (const user of ["eli", "eve", null]) await decide(id, user, "revoke");
    await decide(id, "olga", "keep");
    const before = office.revision();
    const { pending } = await complete(id, { dryRun: true });
    expect(pending.preview.impact.totals.lost).toEqual({ users: 2, permissions: 2 });
    await complete(id);

    expect(await columnOf(id, "outcome")).toEqual({
      eli: "revoked",
      eve: "still_held",
      ivy: "unreviewed",
      olga: "kept",
      rule: "follow_up",
    });
    expect([office.revision(), (await itemOf(id, "eli")).revokedIn]).toEqual([before + 1, before + 1]);
    expect((await itemOf(id, "eve")).outcomeNote).toContain('through "lead"');
    const items = await itemsOf(id);
    await office.undo();
    await office.rename("user", ["eli"], "elias");
    await office.remove("user", ["sam"]);
    expect([
      await itemsOf(id),
      await decide(id, "eve", "keep"),
      await complete(id),
      await run(cancelReview, { id }),
    ]).toEqual([items, 409, 409, 409]);
  });

  test("a rename and an edit are followed, and a new grant or a new user is not taken for the reviewed one", async () => {
    const id = await start({ onSilence: "revoke" });
    await office.rename("user", ["eli"], "elias");
    await assign("elias", { until: inHours(50) });
    await revokeMember("olga");
    await assign("olga");
    await office.remove("user", ["eve"]);
    await office.merge({ users: [{ id: "eve" }], staticRoles: { engineer: { members: ["eve"] } } });
    await office.rename("role", ["static", "engineer"], "developer");
    await complete(id);

    expect(await columnOf(id, "outcome")).toEqual({
      elias: "revoked",
      eve: "still_held",
      ivy: "revoked",
      olga: "still_held",
    });
    expect((await itemOf(id, "olga")).outcomeNote).toMatch(/had gone already, in revision \d+.*after the review began/);
    expect((await itemOf(id, "eve")).outcomeNote).toContain("A user who has that id now");
    expect(["elias", "eve", "olga"].map((user) => periodsOf(user, "developer").length)).toEqual([0, 1, 1]);
  });

  test.each([
    ["user", ["eli"]],
    ["role", ["static", "engineer"]],
    ["membership", ["static", "engineer", "eli"]],
  ])(
    "a deleted %s that is brought back by an undo is still what was reviewed, and cannot come back later",
    async (kind, key) => {
      const id = await start({ onSilence: "revoke" });
      await office.remove(kind, key);
      await office.undo();
      await complete(id);
      expect(await columnOf(id, "outcome")).toMatchObject({ eli: "revoked", ivy: "revoked" });
      expect([periodsOf("eli", "engineer"), office.engine().policy.delegation.size]).toEqual([[], 0]);

      await office.undo();
      const second = await start({ onSilence: "revoke" });
      const { revision } = await office.remove(kind, key);
      await complete(second);
      expect(await office.undo(revision)).toBe(409);
    },
  );

  test("a period that was requested since stays, and is named", async () => {
    await office.save("membership", ["static", "break-glass", "eli"], {});
    const id = await start({ roles: ["break-glass"], onSilence: "revoke" });
    await run(createRequest, { user: "eli", role: "break-glass", duration: "PT1H", reason: "A fault" });
    await complete(id);
    expect([await columnOf(id, "outcome"), periodsOf("eli", "break-glass")]).toEqual([
      { eli: "still_held" },
      [{ from: expect.any(String), until: expect.any(String) }],
    ]);
  });

  test("follow-ups stay through renames, until their cause is gone", async () => {
    await office.merge({ staticRoles: { "group/Sales": { members: ["ivy"] } } });
    await office.must(handOverRole, { role: "group/Sales" });
    const id = await start({ roles: ["reports", "group/Sales"], onSilence: "revoke" });
    await complete(id);
    const open = async () =>
      (await run(listFollowUps, { review: id, all: true })).items.map(({ basis, role }) => `${basis} ${role}`);
    await office.remove("role", ["static", "reports"]);
    await office.undo();
    await office.rename("user", ["max"], "maxine");
    await office.rename("role", ["static", "reports"], "team");
    expect([await open(), periodsOf("ivy", "group/Sales")]).toEqual([["directory group/Sales", "rule team"], [{}]]);
    await office.merge({ staticRoles: { team: { rule: "has(user.manager)" } } });
    expect(await open()).toHaveLength(2);
    await office.merge({ staticRoles: { team: { rule: 'user.id == "eli"' } } });
    await revokeMember("ivy", "group/Sales");
    expect(await open()).toEqual([]);
  });

  test("the workbook can be checked against the audit log", async () => {
    const id = await start({ name: "=1+1", roles: ["engineer", "reports"] });
    await decide(id, "eli", "revoke", "sam", "=HYPERLINK(1)");
    await complete(id);
    const chunks = [];
    for await (const chunk of (await run(exportEvidence, { id })).pieces) chunks.push(chunk);
    const sheets = Object.fromEntries(
      (await readWorkbook(Buffer.concat(chunks))).map(({ sheet, data }) => [sheet, data]),
    );
    const logged = async (sequence) => (await run(listEntryChanges, { sequence: String(sequence) })).items[0].after;

    const hash = createHash("sha256");
    const [heading, ...rows] = sheets.Items;
    for (const row of rows) {
      const holders = sheets["Holders by rule"].filter(([item]) => item === row[0]).map((holder) => holder[2]);
      hash.update(`${JSON.stringify([...row.slice(0, 5), holders])}\n`);
    }
    const summary = Object.fromEntries(sheets.Summary);
    expect((await logged(/entry (\d+)/.exec(summary.Started)[1])).populationHash).toBe(hash.digest("hex"));
    const eli = Object.fromEntries(heading.map((column, index) => [column, rows[0][index]]));
    expect(eli).toMatchObject({
      decidedBy: "sam",
      why: "=HYPERLINK(1)",
      outcome: "revoked",
      revokedInRevision: office.revision(),
    });
    expect(await logged(eli.decisionLogEntry)).toMatchObject({ id: eli.item, decision: "revoke" });
    expect([summary.Review, sheets["Not reviewed"].length]).toEqual(["=1+1", 1 + 4]);
  });
});

test("it comes again once, under today's names, however many servers look", async () => {
  const first = await start({ name: "Series", repeat: "quarterly", due: inHours(240) });
  await office.rename("role", ["static", "engineer"], "developer");
  await office.rename("user", ["sam"], "samantha");
  office.passHours(24 * 93);
  await Promise.all([keepReviewsUp(office.context.store), keepReviewsUp(office.context.store)]);
  const series = (await run(listReviews, { all: true })).items.filter(({ name }) => name.startsWith("Series"));
  expect(series).toMatchObject([
    { repeat: "quarterly", isOverdue: false },
    { id: first, nextAt: undefined, isOverdue: true },
  ]);
  expect((await itemsOf(series[0].id))[0]).toMatchObject({ role: "developer", reviewer: "samantha" });
});
