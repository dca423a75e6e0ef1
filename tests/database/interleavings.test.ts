// Law 9. The model knows people and roles by serial numbers, and nothing of how drafts and undo work.
import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { rowsOf } from "../../lib/analysis/impact/impact";
import { createDraft } from "../../lib/operations/drafts/create-draft";
import { importPolicy } from "../../lib/operations/policy/import-policy";
import { openView } from "../../lib/operations/policy/open-view";
import { openContext } from "../support/in-process";
import { make, MOVES, OPERATIONS, splitRecreation, START } from "../support/interleavings";
import { ask } from "../support/policies";

let context;
beforeAll(async () => void (context = await openContext()));
afterAll(() => context.store.close());

const minus = (left, right) => [...left].filter((item) => !right.has(item));
const refusalAsUndefined = (error) =>
  ["refusal", "policy_error"].includes(error.code) ? undefined : Promise.reject(error);

/** Facts are "u1" for a person who exists, "r1" for a role, and "u1 r1" for a membership. */
async function observe(draft = undefined) {
  const { engine } = await openView(context, { draft });
  const { user, role, membership, object } = engine.policy;
  const serialOf = (id) => user.get(id)?.name;
  const roles = [...role.values()].filter(({ layer }) => layer === "static");
  const members = [...membership.values()].map(
    (member) => `${serialOf(member.user)} ${roles.find(({ name }) => name === member.role).description}`,
  );
  const allowed = [...user.keys()].flatMap((id) =>
    OPERATIONS.filter((operation) => engine.allows(ask(id, operation, "vault"))).map((operation) => ({
      id,
      operation,
    })),
  );
  return {
    facts: new Set([...[...user.keys()].map(serialOf), ...roles.map(({ description }) => description), ...members]),
    allowed: new Map(allowed.map(({ id, operation }) => [`${serialOf(id)} ${operation}`, `${id} ${operation}`])),
    authors: new Map([...object.values()].map(({ id, attributes }) => [id, serialOf(attributes.createdBy)])),
  };
}

class Model {
  clock = 10;
  /** When each fact last stopped being true of the live policy. */
  endedAt = new Map();
  /** What each revision made true and false, and what each draft means to. */
  revisions = [];
  drafts = [];
  /** By invoice, the person who created it. */
  authors = new Map();
  followed = 0;

  async draftAt(index) {
    const { id } = this.drafts[index] ?? (await createDraft(context, { name: "A draft" }));
    return (this.drafts[index] ??= { id, adds: new Map(), removes: new Set(), since: this.revisions.length });
  }

  async editDraft(move) {
    const draft = await this.draftAt(move.where);
    const before = await observe(draft.id).catch(refusalAsUndefined);
    const done = await make(context, move, { serial: this.clock }, { draft: draft.id }).catch(refusalAsUndefined);
    if (!done) return;
    const after = await observe(draft.id);
    const live = await observe();
    for (const fact of minus(after.facts, before.facts)) {
      draft.adds.set(fact, this.clock);
      draft.removes.delete(fact);
    }
    for (const fact of minus(before.facts, after.facts)) {
      draft.adds.delete(fact);
      if (live.facts.has(fact)) draft.removes.add(fact);
    }
    this.noteAuthors(after);
  }

  noteAuthors({ authors }) {
    for (const [invoice, author] of authors) if (!this.authors.has(invoice)) this.authors.set(invoice, author);
  }

  /** What a publication or an undo was meant to do, and from when. */
  async intentionOf(move) {
    if (move.kind === "publish") return this.draftAt(move.draft);
    const undone = move.kind === "undo" ? this.revisions.at(-move.back) : undefined;
    if (!undone) return undefined;
    const adds = new Map(undone.removed.map((fact) => [fact, undone.at]));
    return {
      revision: undone.revision,
      adds,
      removes: new Set(undone.added),
      since: this.revisions.length - move.back + 1,
    };
  }

  async changeLive(move) {
    const intention = await this.intentionOf(move);
    if (move.kind === "undo" && !intention) return;
    const given = { serial: this.clock, draftId: intention?.id, revision: intention?.revision };
    const before = await observe();
    const previewed = await make(context, move, given, { dryRun: true }).catch(refusalAsUndefined);
    const done = await make(context, move, given, {}).catch(refusalAsUndefined);
    const after = await observe();
    expect(done === undefined, "a dry run is refused exactly when the change is").toBe(previewed === undefined);
    if (!done) return expect(after).toEqual(before);

    const shown = [...rowsOf(previewed.pending.preview.impact, "gained")].map((row) => `${row.user} ${row.operation}`);
    const gained = minus(after.allowed.keys(), before.allowed).map((access) => after.allowed.get(access));
    expect(shown, "each gain was in the step's own preview").toEqual(expect.arrayContaining(gained));

    const added = minus(after.facts, before.facts);
    const removed = minus(before.facts, after.facts);
    if (move.kind.startsWith("rename")) expect([added, removed], "a rename changes nothing else").toEqual([[], []]);
    if (intention) this.checkIntention(intention, added, removed, after);
    this.noteAuthors(after);
    for (const [invoice, author] of after.authors)
      if (after.facts.has(this.authors.get(invoice)))
        expect(author, "an invoice still names its author").toBe(this.authors.get(invoice));

    for (const fact of removed) this.endedAt.set(fact, this.clock);
    if (done.revision > (this.revisions.at(-1)?.revision ?? this.first))
      this.revisions.push({ revision: done.revision, added, removed, at: this.clock });
    if (move.kind === "publish") this.drafts[move.draft] = undefined;
  }

  checkIntention({ adds, removes, since }, added, removed, after) {
    expect(
      [...removes].filter((fact) => after.facts.has(fact)),
      "no revocation is dropped",
    ).toEqual([]);
    expect(
      added.filter((fact) => !adds.has(fact)),
      "nothing comes that was not meant",
    ).toEqual([]);
    expect(
      removed.filter((fact) => !removes.has(fact)),
      "nothing goes that was not meant",
    ).toEqual([]);
    const isBack = (fact) => this.endedAt.get(fact) > adds.get(fact);
    expect(added.filter(isBack), "nothing comes back that was taken away since").toEqual([]);
    if (since < this.revisions.length && added.length + removed.length > 0) this.followed++;
  }
}

test("in any interleaving, a gain was previewed, and a revocation that was done has taken effect", async () => {
  let followed = 0;
  async function run(moves) {
    const bytes = Buffer.from(JSON.stringify(START));
    await context.store.db.draft.deleteMany();
    const model = new Model();
    model.first = (await importPolicy(context, { document: { bytes } })).revision;
    for (const move of moves.flatMap(splitRecreation)) {
      model.clock++;
      await (typeof move.where === "number" ? model.editDraft(move) : model.changeLive(move));
    }
    followed += model.followed;
  }
  const settings = { seed: 9, numRuns: 150 };
  await fc.assert(fc.asyncProperty(fc.array(MOVES, { minLength: 1, maxLength: 24, size: "max" }), run), settings);
  // Refusing everything would keep the law too.
  expect(followed).toBeGreaterThan(settings.numRuns / 10);
}, 900_000);
