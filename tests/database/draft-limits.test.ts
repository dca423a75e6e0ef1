import { expect, onTestFinished, test, vi } from "vitest";
import { createDraft } from "../../lib/operations/drafts/create-draft";
import { discardDraft } from "../../lib/operations/drafts/discard-draft";
import { getDraft } from "../../lib/operations/drafts/get-draft";
import { publishDraft } from "../../lib/operations/drafts/publish-draft";
import { settleDraftChange } from "../../lib/operations/drafts/settle-draft-change";
import { editPolicy } from "../../lib/operations/policy/edit-policy";
import { importPolicy } from "../../lib/operations/policy/import-policy";
import { openView } from "../../lib/operations/policy/open-view";
import { DRAFT_LIMITS } from "../../lib/store/draft-limits";
import { openContext } from "../support/in-process";

async function newContext() {
  const context = await openContext();
  onTestFinished(() => context.store.close());
  return context;
}

/** As if the drafts so far had been stored before there was such a limit. */
function lowerLimit(name, value) {
  const spy = vi.spyOn(DRAFT_LIMITS, name, "get").mockReturnValue(value);
  onTestFinished(() => spy.mockRestore());
}

const as = (context, label) => ({ ...context, principal: { ...context.principal, label } });
const newDraft = async (context) => (await createDraft(context, { name: "Plans" })).id;

function addUsers(context, draft, ids) {
  const bytes = Buffer.from(JSON.stringify({ format: 1, users: ids.map((id) => ({ id })) }));
  return importPolicy(context, { document: { bytes }, merge: true, draft });
}

test("one author gets 200 drafts, however many are asked for at once, and all authors have a limit together", async () => {
  const context = await newContext();
  const outcomes = await Promise.allSettled(Array.from({ length: 205 }, () => newDraft(context)));
  const refusals = outcomes.flatMap(({ reason }) => reason ?? []);
  expect(refusals).toHaveLength(5);
  expect(refusals[0]).toMatchObject({ kind: "clash", message: expect.stringMatching(/200 drafts.*discard/) });

  lowerLimit("inAll", 201);
  await newDraft(as(context, "bruno"));
  await expect(newDraft(as(context, "mina"))).rejects.toThrow(/There may be 201 drafts at most/);
  await discardDraft(context, { id: outcomes.find(({ value }) => value).value });
  await expect(newDraft(as(context, "mina"))).resolves.toBeTypeOf("string");
});

test.each([
  ["changes", 2, /2 changes at most. Publish it/],
  ["bytes", 250, /MB of changes at most. Publish it/],
])("a draft past its limit of %s cannot grow, but opens, shrinks, publishes and goes", async (name, most, words) => {
  const context = await newContext();
  const [id, other, empty] = [await newDraft(context), await newDraft(context), await newDraft(context)];
  for (const draft of [id, other]) await addUsers(context, draft, [..."abcdef"]);
  lowerLimit(name, most);

  const tooLarge = { kind: "too_large", message: expect.stringMatching(words) };
  await expect(addUsers(context, id, ["g"])).rejects.toMatchObject(tooLarge);
  await expect(addUsers(context, empty, [..."abc"])).rejects.toMatchObject(tooLarge);
  expect((await addUsers(context, empty, [..."ab"])).status).toBe("drafted");

  expect((await openView(context, { draft: id })).engine.policy.user.size).toBe(6);
  await editPolicy(context, { edit: { action: "delete", kind: "user", keys: [["a"]] }, draft: id });
  const { version } = await getDraft(context, { id });
  await settleDraftChange(context, { id, version, index: 0, choice: "drop" });
  await discardDraft(context, { id: other });
  await publishDraft(context, { id });
  expect([...context.store.live.engine.policy.user.keys()]).toEqual([..."cdef"]);
});

test("requests that come together for one past revision share its engine", async () => {
  const context = await newContext();
  for (const user of "ab") await addUsers(context, undefined, [user]);
  const views = await Promise.all(Array.from({ length: 5 }, () => openView(context, { revision: 1 })));
  expect(new Set(views.map(({ engine }) => engine)).size).toBe(1);
});
