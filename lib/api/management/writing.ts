import { previewAsJson, summarizeInSteps } from "../../analysis/impact/preview";
import { inSlices } from "../../jobs/slices";
import { tallyChanges, type Plan } from "../../policy/changes";
import { ANY_OBJECT, COUNT, FLAG, listOf, mapOf, shape } from "../../policy/document/schemas";
import { combinePlans } from "../../policy/drafting";
import type { Policy } from "../../policy/model";
import { commit, refuseConflicts } from "../../store/commit";
import { draftEngine, requireDraft, saveDraft } from "../../store/drafts";
import { previewPlan } from "../../store/import-policy";
import type { Call, Reply } from "./route";

const OBJECTS = listOf(ANY_OBJECT);

/** A dry run adds the second line's fields. */
export const WRITE_RESULT = shape(
  {
    ...{
      revision: COUNT,
      changes: mapOf(shape({ added: COUNT, changed: COUNT, removed: COUNT })),
      liftedGuards: OBJECTS,
      conflicts: OBJECTS,
      failedTests: OBJECTS,
    },
    ...{
      dryRun: FLAG,
      totals: ANY_OBJECT,
      gained: OBJECTS,
      lost: OBJECTS,
      changed: OBJECTS,
      addedGuards: OBJECTS,
      newConflicts: OBJECTS,
      brokenTests: listOf({ type: "string" }),
    },
  },
  ["revision", "changes"],
);

interface Write {
  action: string;
  plan(policy: Policy): Plan | Promise<Plan>;
  expectedRevision?: number;
  /** For a whole document: also tells of the conflicts and failed tests that it leaves. */
  summarizes?: boolean;
}

export const commitOptions = ({ actor, query }: Call) => ({
  actor,
  note: query.get("note") ?? undefined,
  liftGuards: query.get("liftGuards") === "true",
});

/** Previews a change, puts it in a draft, or commits it, as the query says. */
export async function write(
  call: Call,
  { action, plan: planFor, expectedRevision, summarizes }: Write,
): Promise<Reply> {
  const { store, query } = call;
  const { live, db } = store;
  const isDryRun = query.get("dryRun") === "true";
  if (!isDryRun && !query.has("draft")) {
    const { revision, changes } = await commit(store, {
      ...commitOptions(call),
      action,
      plan: planFor,
      expectedRevision,
    });
    return {
      revision,
      body: {
        revision,
        changes: tallyChanges(changes),
        ...(summarizes && (await inSlices(summarizeInSteps(live.engine, { changes }, Date.now())))),
      },
    };
  }
  const draft = query.has("draft") ? await requireDraft(db, query.get("draft")!) : undefined;
  await live.catchUp(db);
  const { revision } = live;
  const engine = await (draft ? draftEngine(store, draft) : live.snapshot());
  const plan = await planFor(engine.policy);
  refuseConflicts(engine, plan);
  if (isDryRun)
    return {
      revision,
      content: {
        mediaType: "application/json",
        text: previewAsJson(await previewPlan(engine, plan), { revision, dryRun: true }),
      },
    };
  await saveDraft(db, draft!, combinePlans(draft!.plan, plan));
  return { revision, body: { revision, changes: tallyChanges(plan.changes) } };
}

/** An entity tag without its quotes. */
export const tagIn = (header: string | undefined) =>
  header === undefined || header === "*" ? undefined : header.replace(/^(W\/)?"|"$/g, "");
