import { z } from "zod";
import { findFixesInSteps } from "../../analysis/fixes/fixes";
import { EXTENTS } from "../../analysis/fixes/widening";
import { Refusal } from "../../base/refusal";
import { readCircumstances } from "../../engine/read-circumstances";
import { inSlices } from "../../jobs/slices";
import { SCOPES } from "../../rules/attributes";
import { defineOperation } from "../kit/operation";
import { openView, READ_AT, VIEW_INPUT } from "../policy/open-view";
import { explainGrants } from "../requests/explain-grants";
import { PERMISSION } from "../schemas/access";
import { instant, layer, names, properties } from "../schemas/basics";
import { ATTRIBUTE_VALUE } from "../schemas/changes";
import { SOME_OBJECTS } from "../schemas/preview";
import { reason, TRACE } from "../schemas/trace";

const entity = z.looseObject({ type: z.string(), id: z.string(), properties: properties.nullish() });

/** An AuthZEN evaluation request, which may have fields that we do not know. */
export const SIMULATION = z
  .object({
    subject: entity,
    action: z.looseObject({ name: z.string(), properties: properties.nullish() }),
    resource: entity,
    context: properties.nullish(),
    at: z.union([instant, z.number()]).optional().describe("An instant, or milliseconds since 1970."),
    activeRoles: names.optional().describe("Stands for a session with these roles."),
  })
  .meta({ id: "SimulationRequest" });

const attributeName = { scope: z.enum(SCOPES), name: z.string() };

const MOVE = z
  .discriminatedUnion("kind", [
    z.object({ kind: z.literal("wait"), at: z.number().describe("Milliseconds since 1970.") }),
    z.object({ kind: z.literal("send"), ...attributeName, value: ATTRIBUTE_VALUE, within: z.string().optional() }),
    z.object({ kind: z.literal("omit"), ...attributeName }),
    z.object({ kind: z.literal("activate"), roles: names }),
    z.object({ kind: z.literal("enable") }),
    z.object({
      kind: z.literal("store"),
      scope: z.literal("user"),
      name: z.string(),
      value: ATTRIBUTE_VALUE.describe("The whole new value of the user's stored attribute."),
    }),
    z.object({ kind: z.enum(["assign", "revoke"]), layer, name: z.string() }),
  ])
  .meta({ id: "Move" });

const TERM = z
  .object({ role: z.string(), words: z.string().describe("Empty where it asks nothing.") })
  .meta({ id: "Term" });

const ALTERNATIVE = z
  .object({
    dynamic: z.array(TERM).describe("When: any one will do. Empty where the layer does not guard the permission."),
    object: z.array(TERM).describe("On which objects, in the same way."),
    session: z
      .object({
        choices: z.array(names).describe("Any one of these sets of active roles will do."),
        hasMore: z.boolean().describe("Whether more roles grant it than were tried."),
        constraints: names.describe("Those that call for a session. Empty where the settings do."),
      })
      .optional()
      .describe("Absent where an implicit session will do."),
  })
  .meta({ id: "Alternative" });

const WIDENING = z
  .object({
    storedObjects: z.int().describe("How many other stored objects it opens, as they are stored."),
    firstStoredObjects: names.describe("The ids of the first 20 of them."),
    newlyReached: SOME_OBJECTS.describe("Those of them that were out of the user's reach."),
    alreadyReached: SOME_OBJECTS.describe("Those of them that only gain other times or contexts."),
    unstoredObjects: z.enum(EXTENTS).describe("Which it opens of the objects that are not stored, or not yet."),
    newTimesOrContexts: z
      .boolean()
      .describe("Whether it holds at times, or in contexts, in which the user had this permission on no object."),
    conditions: z.string().describe("When and where the new access holds, in words."),
    alternatives: z.array(ALTERNATIVE).describe("The same as structure. Any one will do."),
  })
  .meta({ id: "Widening" });

const FIX = z
  .object({
    moves: z.array(MOVE),
    opensNothingElse: z.boolean().describe("True only where the policy stays as it is."),
    alsoGrants: z
      .array(PERMISSION)
      .describe("What it gives or widens. The requested permission is among them whenever the policy changes."),
    takesAway: z.array(PERMISSION).describe("What it takes away, wholly or on some stored object."),
    otherUsers: names.describe("Those who gain too, through what the user has lent them."),
    widening: WIDENING.optional().describe("What a change to the policy opens of the requested permission, at most."),
    asksAboutAnotherObject: z.boolean().describe("Whether it sends other values than the object is known to have."),
    effects: z.array(z.string()).describe("What it does besides allowing the request, as sentences."),
  })
  .meta({ id: "Fix" });

/** Decides a request with its trace, at any instant and with any roles. A denial comes with what would fix it. */
export const simulateRequest = defineOperation({
  permission: "policy.read",
  input: z.object({ ...SIMULATION.shape, revision: VIEW_INPUT.revision, draft: VIEW_INPUT.draft }),
  output: z
    .object({
      ...READ_AT,
      decision: z.boolean(),
      context: z.object({ reason: reason.optional() }).optional(),
      trace: TRACE,
      fixes: z.array(FIX).optional().describe("Those that open least come first."),
      isCutShort: z.boolean().optional().describe("Whether there may be other fixes that were not tried."),
    })
    .meta({ id: "Simulation" }),
  async work(context, { revision, draft, at, activeRoles, ...request }) {
    const given = readCircumstances({ at, activeRoles });
    if (typeof given === "string") throw new Refusal("invalid", given);
    const session = await context.store.sessions.findLive(request.context?.session);
    const { origins } = await explainGrants(context, { users: [request.subject.id] });
    const view = await openView(context, { revision, draft });
    const engine = view.engine.focusOn(request.subject.id, request.resource);
    const circumstances = { ...given, at: given.at ?? view.at, session };
    const decided = engine.explain(request, circumstances);
    const explained = { ...decided, trace: origins.explainTrace(decided.trace) };
    if (explained.decision) return { revision: view.revision, ...explained };
    const objects = [...view.engine.policy.object.values()];
    const fixes = await inSlices(findFixesInSteps(engine, { request, circumstances }, objects));
    return { revision: view.revision, ...explained, ...fixes };
  },
});
