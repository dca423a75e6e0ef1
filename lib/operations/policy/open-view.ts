import { z } from "zod";
import { requirePermission } from "../../auth/principal";
import { Engine } from "../../engine/engine";
import type { Fit } from "../../policy/steps/fit";
import { parseInstant } from "../../rules/instant";
import { requireDraft, requireDraftOnLive, type Draft } from "../../store/drafts";
import { engineAt, lastInstantOf, revisionAt } from "../../store/past";
import { requireDecision } from "../kit/look-up";
import { defineOperation, type Context } from "../kit/operation";
import { inProcess, instant, text, wholeNumber } from "../schemas/basics";

/** Which policy to read. With none of these it is the live one, now. */
export const VIEW_INPUT = {
  revision: wholeNumber
    .optional()
    .describe("Reads the policy as it was at this revision, judged at the last instant at which it was in force."),
  at: instant.optional().describe("Reads the policy as it was at this instant, or judges today's at a later one."),
  draft: text.optional().describe("Works on this draft, and not on the live policy."),
  /** The policy and the instant of a logged decision. */
  decision: text.optional(),
};

const VIEW_CHOICE = z.object({
  ...VIEW_INPUT,
  /** Those who may read the decision log may replay one of its decisions, though they may not browse the past. */
  isForSimulator: z.boolean().optional(),
});
export type ViewChoice = z.input<typeof VIEW_CHOICE>;

/** In the output of whatever reads a view. */
export const READ_AT = { revision: inProcess<number>() };

export interface OpenedView {
  kind: "live" | "draft" | "past";
  /** The live engine changes with each commit. Work that awaits takes `store.live.steady(engine)` first. */
  engine: Engine;
  /** For a draft, the revision that it lies on. */
  revision: number;
  /** The instant at which it is judged. */
  at: number;
  draft?: Draft & { fit: Fit };
}

async function findMoment(
  { store, principal }: Context,
  { decision, revision, at, isForSimulator }: ViewChoice,
): Promise<{ revision: number; at: number } | undefined> {
  if (decision !== undefined) {
    requirePermission(principal, isForSimulator ? "decisions.read" : "history.read");
    const record = await requireDecision(store.db, decision);
    return { revision: record.revision, at: record.at.getTime() };
  }
  const given = at === undefined ? undefined : parseInstant(at);
  if (revision !== undefined) {
    requirePermission(principal, "history.read");
    return { revision, at: given ?? (await lastInstantOf(store.db, revision)) };
  }
  if (given === undefined) return undefined;
  requirePermission(principal, "history.read");
  return { revision: await revisionAt(store.db, given), at: given };
}

/** Opens the live policy, a draft or the past. One that is forbidden or missing is refused, and never replaced. */
export const openView = defineOperation({
  permission: "policy.read",
  input: VIEW_CHOICE,
  output: z.object({
    kind: z.enum(["live", "draft", "past"]),
    engine: inProcess<Engine>(),
    revision: z.int(),
    at: z.number(),
    draft: inProcess<OpenedView["draft"]>().optional(),
  }),
  async work(context, choice): Promise<OpenedView> {
    const { store } = context;
    if (choice.draft !== undefined) {
      const draft = await requireDraft(store, choice.draft);
      const { engine, revision, fit } = await requireDraftOnLive(store, draft);
      const at = parseInstant(choice.at ?? "") ?? Date.now();
      return { kind: "draft", engine, revision, at, draft: { ...draft, fit } };
    }
    await store.live.catchUp(store.db);
    const moment = await findMoment(context, choice);
    if (moment) return { kind: "past", engine: await engineAt(store, moment.revision), ...moment };
    return { kind: "live", engine: store.live.engine, revision: store.live.revision, at: Date.now() };
  },
});
