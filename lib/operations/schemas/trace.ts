import { z } from "zod";
import { STEPS } from "../../engine/trace";
import { REASONS } from "../../policy/model";
import { SCOPES } from "../../rules/attributes";
import type { RuleNode } from "../../rules/explain";
import { instant, names } from "./basics";
import { STORED_PERIOD } from "./changes";

const RULE_NODE: z.ZodType<RuleNode> = z
  .object({
    kind: z.enum(["and", "or", "not", "conditional", "test"]),
    text: z.string(),
    words: z.string(),
    result: z.enum(["true", "false", "unknown"]),
    get children() {
      return z.array(RULE_NODE);
    },
    values: z.array(z.object({ text: z.string(), value: z.string().nullable() })),
  })
  .meta({ id: "RuleNode" });

const holds = z.boolean();

export const GROUND = z
  .discriminatedUnion("kind", [
    z.object({ kind: z.literal("everyone"), holds }),
    z.object({ kind: z.literal("rule"), holds, rule: RULE_NODE }),
    z.object({
      kind: z.literal("assigned"),
      holds,
      period: STORED_PERIOD,
      origin: z
        .object({ words: z.string(), request: z.string().optional() })
        .optional()
        .describe("Where an access request gave it."),
    }),
    z.object({
      kind: z.literal("delegated"),
      holds,
      by: z.string(),
      byName: z.string(),
      period: STORED_PERIOD,
      fault: z.enum(["lender_disabled", "lender_lacks_role"]).optional(),
    }),
    z.object({ kind: z.literal("inherited"), holds, senior: z.string() }),
    z.object({ kind: z.literal("paired"), holds, staticRole: z.string() }),
  ])
  .meta({ id: "Ground", description: "One way of coming by a role, and whether it works at this instant." });

export const BREACH = z
  .object({
    constraint: z.string(),
    form: z.enum(["assignment", "session", "under"]),
    under: z.string().optional(),
    max: z.int(),
    paths: z.array(names).describe("For each role present, the way to it from one of the user's own roles."),
  })
  .meta({ id: "Breach" });

export const reason = z.enum(REASONS).meta({ id: "Reason" });

const STATIC_LAYER = z
  .object({
    passed: z.boolean(),
    roles: z.array(
      z.object({
        name: z.string(),
        state: z.enum(["active", "inactive", "suspended", "not_held"]),
        grounds: z.array(GROUND),
        suspendedBy: z.array(BREACH),
        path: names.optional(),
      }),
    ),
    omitted: z.int(),
  })
  .meta({ id: "StaticLayerTrace" });

const SCHEDULE_TRACE = z.object({
  timezone: z.string(),
  words: z.string(),
  spans: z.array(z.array(z.number())).describe("Pairs of a start and an end, in minutes since Monday 00:00."),
  minute: z.number(),
  holds,
});

const NARROWING_LAYER = z
  .object({
    passed: z.boolean(),
    guarded: z.boolean(),
    roles: z.array(
      z.object({
        name: z.string(),
        holds,
        isEligible: z.boolean(),
        grounds: z.array(GROUND),
        barredBy: BREACH.optional(),
        schedule: SCHEDULE_TRACE.optional(),
        rule: RULE_NODE.optional(),
        path: names,
      }),
    ),
    omitted: z.int(),
  })
  .meta({ id: "NarrowingLayerTrace" });

const ATTRIBUTE_TRACE = z
  .object({
    scope: z.enum(SCOPES),
    name: z.string(),
    source: z.enum(["stored", "sent", "override", "dropped", "invalid"]),
    value: z.unknown(),
    stored: z.unknown().optional(),
    note: z.string().optional(),
  })
  .meta({ id: "AttributeTrace" });

export const TRACE = z
  .object({
    at: instant,
    reason: reason.optional(),
    steps: z.array(
      z.object({ step: z.enum(STEPS), outcome: z.enum(["passed", "failed", "unguarded", "not_reached"]) }),
    ),
    subject: z.object({ type: z.string(), id: z.string(), name: z.string().optional(), isOurType: z.boolean() }),
    permission: z.object({ type: z.string(), operation: z.string() }),
    object: z.object({ id: z.string(), isStored: z.boolean() }),
    session: z.object({
      kind: z.enum(["implicit", "chosen", "live", "none", "invalid"]),
      roles: names.optional(),
      ignored: names.optional(),
    }),
    attributes: z.array(ATTRIBUTE_TRACE),
    layers: z
      .object({ static: STATIC_LAYER, dynamic: NARROWING_LAYER, object: NARROWING_LAYER })
      .optional()
      .describe("Absent when the request failed in step 1 or 2."),
  })
  .meta({ id: "Trace" });
