import { createHash } from "node:crypto";
import { z } from "zod";
import {
  mattersToAnyone,
  previewInSteps,
  summarizeInSteps,
  type Preview,
  type Summary,
} from "../../analysis/impact/preview";
import { actorOf, requirePermission, type Principal } from "../../auth/principal";
import { orderlyJson } from "../../base/json";
import { forEachInSteps, type Work } from "../../base/work";
import { Engine } from "../../engine/engine";
import { withinHeapInSteps } from "../../jobs/heap";
import { requireRoomForChangesInSteps } from "../../jobs/policy-room";
import { during, inSlices, type Watch } from "../../jobs/slices";
import { keyOfChange, tallyChanges, type Change, type Plan } from "../../policy/changes";
import { addedGuards } from "../../policy/guards";
import type { Policy } from "../../policy/model";
import { withArrivalNotices, withDepartureNotices } from "../../policy/renames/left-behind";
import type { Fit } from "../../policy/steps/fit";
import { refuseReusedIds, withStepsAdded } from "../../policy/steps/revise";
import { stepsOfPlan } from "../../policy/steps/steps";
import { commit, refuseConflicts, type Commit } from "../../store/commit";
import { keepDisabled } from "../../store/directory/users";
import { requireDraft, requireDraftOnLive, saveDraft, type Draft } from "../../store/drafts";
import { onlyWithdraws } from "../../store/prepare-commit";
import type { AccessRequest } from "../../store/requests/records";
import { overwritingNotices } from "../directory/overwriting-notices";
import { defineOperation, type Context } from "../kit/operation";
import { forfeitNotices, grantNotices, readLiveGrants } from "../requests/grant-notices";
import { inProcess, searchText } from "../schemas/basics";
import { TALLIES } from "../schemas/changes";
import { SUMMARY } from "../schemas/preview";
import { VIEW_INPUT } from "./open-view";

/** What a change is planned on. */
export interface Basis {
  /** It stays as it is for as long as the plan is being made. */
  policy: Policy;
  /** The same policy, compiled. It may move on once the plan awaits something. */
  engine: Engine;
  revision: number;
  /** Set where the change goes into a draft. The engine then has the draft's changes in it. */
  draft?: Draft & { fit: Fit };
  watch: Watch;
}

/** A change that someone wants: an edit, an import, an undo, or a draft to be published. */
export interface Intent extends Pick<Commit, "isQuick" | "yieldsToWithdrawals" | "askedAt" | "alongside"> {
  /** What kind of act it is, for the log: "role.rename". */
  action: string;
  /** For the log, ahead of the caller's own note. */
  note?: string;
  plan(basis: Basis): Plan | Promise<Plan>;
  /** Whether to ask first, of a caller who can be asked. The default is to ask if it matters to anyone's access. */
  asks?(policy: Policy): boolean;
  /** Tells the changes that were asked for by name from those that come with them. */
  isNamed?(change: Change): boolean;
  /** A commit then also tells of the conflicts and failed tests that it leaves. */
  summarizes?: boolean;
  /** Its values are the directory's own, so nobody is warned that they will be overwritten. */
  isFromDirectory?: boolean;
  /** The users whom it asks to have disabled. The directory then cannot enable them, even if it disabled them first. */
  disables?: string[];
}

/** A change that has been previewed, and not made. */
export interface PendingChange {
  before: Engine;
  plan: Plan;
  preview: Preview;
  /** Given back as `confirm`, it makes these very changes on this very revision, and no others. */
  token?: string;
  /** The changes that nobody asked for by name. */
  consequences: Change[];
}

/** How a change to the live policy is to be made. With none of these, it is committed at once. */
export const LIVE_CHANGE_INPUT = {
  dryRun: z.boolean().optional().describe("Gives the impact preview, and changes nothing."),
  liftGuards: z.boolean().optional().describe("Confirms that guards may be lifted."),
  note: searchText.optional().describe("Why, for the history."),
  /** For a person at a screen: a change that matters is previewed, and made once its token comes back. */
  askFirst: z.boolean().optional(),
  confirm: z.string().optional(),
};

export const CHANGE_INPUT = { ...LIVE_CHANGE_INPUT, draft: VIEW_INPUT.draft };

export const CHANGE_OUTPUT = z.object({
  status: z.enum(["committed", "drafted", "unchanged", "previewed"]),
  revision: z.int(),
  changes: TALLIES,
  notices: SUMMARY.shape.notices,
  summary: SUMMARY.optional(),
  etag: inProcess<string>().optional(),
  pending: inProcess<PendingChange>().optional(),
});

export interface ChangeResult {
  status: z.output<typeof CHANGE_OUTPUT>["status"];
  revision: number;
  changes: Summary["changes"];
  notices: string[];
  summary?: Summary;
  /** Of the draft that was previewed for publication. */
  etag?: string;
  /** Set exactly when it was previewed. */
  pending?: PendingChange;
}

const INPUT = z.object({ ...CHANGE_INPUT, intent: inProcess<Intent>() });
type Input = z.output<typeof INPUT>;

/** An adapter may call this ahead, so as not to read a long upload for nothing. */
export function requireMayChange(principal: Principal, { draft }: { draft?: string }): void {
  requirePermission(principal, draft === undefined ? "policy.write" : "drafts.write");
}

/** Previews a change, puts it in a draft, or commits it. Every change to the policy but the directory's comes through here. */
export const applyChange = defineOperation({
  permission: "drafts.write",
  input: INPUT,
  output: CHANGE_OUTPUT,
  async work(context, input): Promise<ChangeResult> {
    requireMayChange(context.principal, input);
    const result = await carryOut(context, input);
    const { disables = [] } = input.intent;
    if (result.status === "previewed" || input.draft !== undefined) return result;
    const hasKept = await keepDisabled(context.store.db, actorOf(context.principal, "policy.write"), disables);
    return hasKept ? { ...result, status: "committed" } : result;
  },
});

async function carryOut(context: Context, input: Input): Promise<ChangeResult> {
  const { intent, dryRun, askFirst, confirm } = input;
  if (!dryRun && !askFirst && input.draft === undefined) return commitIntent(context, input);

  const basis = await openBasis(context, input.draft);
  const { engine, revision, draft } = basis;
  const plan = withArrivalNotices(engine.policy, await warningPlanOn(context, basis, intent));
  const planned = { revision, changes: tallyChanges(plan.changes), notices: plan.notices ?? [] };
  refuseConflicts(engine, plan);
  if (dryRun) return { ...planned, status: "previewed", pending: await previewPlan(context, basis, plan, intent) };
  if (plan.changes.length === 0 && !intent.alongside) return { ...planned, status: "unchanged" };

  const token = askFirst ? await tokenFor(basis, plan) : undefined;
  const isConfirmed = token !== undefined && confirm === token;
  if (askFirst && !isConfirmed) {
    const pending = await previewIfToBeAsked(context, basis, plan, input);
    if (pending) return { ...planned, status: "previewed", pending: { ...pending, token } };
  }

  if (!draft) return commitIntent(context, { ...input, liftGuards: isConfirmed }, { plan, revision });
  const added = stepsOfPlan(engine.policy, plan, revision);
  if (intent.action.startsWith("user.")) refuseReusedIds(draft.fit, added);
  await saveDraft(context.store.db, draft, withStepsAdded(draft.fit, added), context.principal.label);
  return { ...planned, status: "drafted" };
}

async function openBasis(context: Context, draftId: string | undefined): Promise<Basis> {
  const { store } = context;
  const watch = during("reading", context.watch ?? {});
  if (draftId !== undefined) {
    const draft = await requireDraft(store, draftId);
    const { engine, revision, fit } = await requireDraftOnLive(store, draft);
    return { policy: engine.policy, engine, revision, draft: { ...draft, fit }, watch };
  }
  await store.live.catchUp(store.db);
  const { revision } = store.live;
  const engine = await store.live.snapshot();
  return { policy: engine.policy, engine, revision, watch };
}

async function planOn(basis: Basis, intent: Intent): Promise<Plan> {
  const plan = await intent.plan(basis);
  await inSlices(requireRoomForChangesInSteps(basis.policy, plan.changes), basis.watch);
  return withDepartureNotices(basis.policy, plan);
}

function warningsOn({ store }: Pick<Context, "store">, policy: Policy, plan: Plan, intent: Intent) {
  return intent.isFromDirectory ? [] : overwritingNotices(store.db, policy, plan, intent.action === "policy.replace");
}

/** The plan also says where it touches what the directory manages, or what was requested. */
async function warningPlanOn(context: Pick<Context, "store">, basis: Basis, intent: Intent): Promise<Plan> {
  const plan = await planOn(basis, intent);
  const warnings = [
    ...(await warningsOn(context, basis.policy, plan, intent)),
    ...(await grantNotices(context.store.db, plan)),
  ];
  return warnings.length === 0 ? plan : { ...plan, notices: [...(plan.notices ?? []), ...warnings] };
}

function* forkAndPreviewInSteps(before: Engine, plan: Plan, grants: AccessRequest[]): Work<Preview> {
  const after = yield* before.forkInSteps(plan.changes);
  const preview = yield* previewInSteps(before, after, plan, before.clock());
  return { ...preview, notices: [...preview.notices, ...forfeitNotices(before, after, plan, grants)] };
}

async function previewPlan(
  { store, watch = {} }: Context,
  { engine, revision }: Basis,
  plan: Plan,
  { isNamed }: Intent,
) {
  const comparing = during("comparing", watch);
  const work = forkAndPreviewInSteps(engine, plan, await readLiveGrants(store.db));
  // A revocation's preview is small, and is never what is refused.
  const isRevocation = onlyWithdraws({ plan, revision });
  const remedy = "Make the change in parts, or through the API, where it needs no preview.";
  const preview = await inSlices(isRevocation ? work : withinHeapInSteps(work, "this preview", remedy), comparing);
  const consequences = isNamed ? plan.changes.filter((change) => !isNamed(change)) : [];
  return { before: engine, plan, preview, consequences };
}

async function previewIfToBeAsked(
  context: Context,
  basis: Basis,
  plan: Plan,
  { intent, confirm }: Input,
): Promise<PendingChange | undefined> {
  // A confirmation that no longer fits was given for something else, so it is always asked again.
  const mustAsk = confirm !== undefined || intent.asks?.(basis.policy);
  if (mustAsk === false) return undefined;
  const hasNotices = Boolean(plan.notices?.length || plan.doubts?.length);
  // A draft is previewed as a whole when it is published, so its edits ask only where they offer a choice or a notice.
  if (!mustAsk && !hasNotices && basis.draft && addedGuards(plan).length === 0) return undefined;
  const pending = await previewPlan(context, basis, plan, intent);
  const { preview } = pending;
  return mustAsk || hasNotices || preview.notices.length > 0 || mattersToAnyone(preview) ? pending : undefined;
}

/** What each entity was before is left out: the revision and the draft's version say that. */
async function tokenFor({ revision, draft, watch }: Basis, { changes }: Plan): Promise<string> {
  const hash = createHash("sha256");
  const add = (change: Change) => hash.update(orderlyJson([change.kind, change.after ?? keyOfChange(change)]));
  await inSlices(forEachInSteps(changes, add, 1), watch);
  return `${revision}.${draft?.version ?? 0}.${hash.digest("base64url")}`;
}

/** Unless a plan was made ahead, it is made on the latest policy. Once it has begun, it is not cancelled. */
async function commitIntent(
  { store, principal, watch = {} }: Context,
  { intent, note, liftGuards }: Input,
  confirmed?: { plan: Plan; revision: number },
): Promise<ChangeResult> {
  const { live } = store;
  let latest: Plan | undefined;
  async function plan(policy: Policy, revision: number): Promise<Plan> {
    const basis = { policy, engine: live.engine, revision, watch: {} };
    latest =
      confirmed?.plan ?? (await (intent.isQuick ? planOn(basis, intent) : warningPlanOn({ store }, basis, intent)));
    return latest;
  }
  const { revision, changes, ...committed } = await commit(store, {
    actor: actorOf(principal, "policy.write"),
    action: intent.action,
    note: [intent.note, note].filter(Boolean).join(" "),
    isQuick: intent.isQuick,
    yieldsToWithdrawals: intent.yieldsToWithdrawals,
    askedAt: intent.askedAt,
    alongside: intent.alongside,
    liftGuards,
    expectedRevision: confirmed?.revision,
    onProgress: during("storing", watch).onProgress,
    plan,
  });
  // A quick plan must not wait for the database, so its warnings come afterwards.
  const isUnwarned = intent.isQuick && !confirmed;
  const warnings = isUnwarned ? await warningsOn({ store }, live.engine.policy, { ...latest, changes }, intent) : [];
  const notices = [...committed.notices, ...warnings];
  const status = changes.length > 0 || intent.alongside ? "committed" : "unchanged";
  const summary = intent.summarizes
    ? await inSlices(summarizeInSteps(live.engine, { changes, notices }, Date.now()))
    : undefined;
  return { status, revision, changes: tallyChanges(changes), notices, summary };
}
