import { afterAll, beforeAll, expect, test } from "vitest";
import { createDraft } from "../../lib/operations/drafts/create-draft";
import { publishDraft } from "../../lib/operations/drafts/publish-draft";
import { listHistory } from "../../lib/operations/history/list-history";
import { undoRevision } from "../../lib/operations/history/undo-revision";
import { editPolicy } from "../../lib/operations/policy/edit-policy";
import { readGrants, readLastUses } from "../../lib/store/member-records";
import { openContext } from "../support/in-process";

let context;
beforeAll(async () => void (context = await openContext()));
afterAll(() => context.store.close());

const as = (label) => ({ ...context, principal: { ...context.principal, label } });
const edit = (by, sent, draft = undefined) => editPolicy(as(by), { edit: sent, draft });
const save = (by, kind, was, key, draft = undefined) => edit(by, { action: "save", kind, was, key, body: {} }, draft);
const remove = (by, kind, key) => edit(by, { action: "delete", kind, keys: [key] });

/** Who made each entry, oldest first. */
async function historyOf(subject, subjectRevision = undefined) {
  const { items } = await listHistory(context, { subject, subjectRevision });
  return items.map(({ actor }) => actor).reverse();
}

test("who assigned a role is still known after the role and the user are renamed", async () => {
  const onboard = (by, id, name) => edit(by, { action: "onboard", id, body: {}, roles: [{ layer: "static", name }] });
  await save("creator", "role", null, ["static", "clerk"]);
  await onboard("first", "ann", "clerk");
  await save("renamer", "role", ["static", "clerk"], ["static", "biller"]);
  await onboard("second", "bob", "biller");
  await save("renamer", "user", ["ann"], ["anna"]);

  const grants = await readGrants(context.store.db, "static", "biller", ["anna", "bob"], context.store.live.revision);
  expect([...grants].map(([user, { actor }]) => `${user} by ${actor}`)).toEqual(["anna by first", "bob by second"]);
});

test.each([
  ["user", (name) => [name], (user) => ({ user })],
  ["role", (name) => ["static", name], (role) => ({ layer: "static", role })],
])("a %s's history follows renames, and leaves out others who had its names", async (kind, keyOf, subjectOf) => {
  const { revision: ofPredecessor } = await save("predecessor", kind, null, keyOf("new"));
  await remove("predecessor", kind, keyOf("new"));
  await save("creator", kind, null, keyOf("old"));
  await save("renamer", kind, keyOf("old"), keyOf("new"));
  await save("successor", kind, null, keyOf("old"));
  const { revision } = await remove("deleter", kind, keyOf("new"));
  await undoRevision(as("restorer"), { revision: String(revision) });

  const whole = ["creator", "renamer", "deleter", "restorer"];
  expect(await historyOf(subjectOf("new"))).toEqual(whole);
  expect(await historyOf(subjectOf("old"))).toEqual(["successor"]);
  expect(await historyOf(subjectOf("new"), ofPredecessor)).toEqual(["predecessor"]);
});

test("a history follows names that change hands within one publication", async () => {
  await edit("of first", { action: "save", kind: "user", was: null, key: ["first"], body: { name: "First" } });
  await save("of second", "user", null, ["second"]);
  const { id } = await createDraft(context, { name: "Move up" });
  await save("drafter", "user", ["second"], ["third"], id);
  await edit("drafter", { action: "save", kind: "user", was: ["first"], key: ["second"], body: { name: "First" } }, id);
  await publishDraft(as("publisher"), { id });

  expect(await historyOf({ user: "second" })).toEqual(["of first", "publisher"]);
  expect(await historyOf({ user: "third" })).toEqual(["of second", "publisher"]);
});

test("a last use follows its user's rename, and does not pass to the next holder of the id", async () => {
  const { db, live } = context.store;
  const { revision } = await save("creator", "user", null, ["cy"]);
  const use = { type: "invoice", operation: "read", at: new Date("2026-03-02T12:00:00Z") };
  await db.decisionRecord.create({ data: { ...use, revision, userId: "cy", objectId: "1", request: "{}" } });
  await save("renamer", "user", ["cy"], ["cyrus"]);
  await save("successor", "user", null, ["cy"]);

  expect(await readLastUses(db, ["cy", "cyrus"], live.revision)).toEqual([{ user: "cyrus", ...use }]);
});

test("a search of the log tells how many users' names it matches", async () => {
  for (const id of ["lee1", "lee2"])
    await edit("namer", { action: "save", kind: "user", was: null, key: [id], body: { name: "Dr Namesake" } });
  expect(await listHistory(context, { search: "namesake" })).toMatchObject({ usersNamed: 2, items: { length: 2 } });
});
