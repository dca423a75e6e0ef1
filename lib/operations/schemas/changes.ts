import { z } from "zod";
import { KEY_SCOPES } from "../../auth/permissions";
import { capitalize } from "../../base/text/phrases";
import { KINDS, type Entities, type Kind, type PolicyTest } from "../../policy/model";
import { ATTRIBUTE_TYPES, SCOPES } from "../../rules/attributes";
import { WEEKDAYS } from "../../rules/schedule";
import { documentPart, instant, layer, names } from "./basics";
import { PROFILE } from "./credentials";
import { LOGGED_REQUEST, STAGE } from "./requests";
import { LOGGED_REVIEW, LOGGED_REVIEW_ITEM } from "./reviews";

// Entities as the store, the log and drafts keep them. A policy document writes them more briefly.

const description = z.string().optional();
const attributeValue = z.union([z.string(), z.number(), z.boolean(), names]);

export const ATTRIBUTE_VALUE = attributeValue.meta({ id: "AttributeValue" });
export const STORED_PERIOD = z
  .object({ from: instant.optional(), until: instant.optional() })
  .meta({ id: "StoredPeriod" });

const attributes = z.record(z.string(), ATTRIBUTE_VALUE);
const periods = z.array(STORED_PERIOD);

const schedule = z.object({
  timezone: z.string().optional(),
  windows: z.array(z.object({ days: z.array(z.enum(WEEKDAYS)), from: z.string(), until: z.string() })),
});

const STORED: { [K in Kind]: z.ZodType<Entities[K]> } = {
  settings: z.object({ timezone: z.string(), sessions: z.enum(["optional", "required"]), subjectTypes: names }),
  attribute: z.object({
    scope: z.enum(SCOPES),
    name: z.string(),
    type: z.enum(ATTRIBUTE_TYPES),
    dynamic: z.boolean(),
    storeOnly: z.boolean(),
    values: z.array(z.union([z.string(), z.number(), z.boolean()])).optional(),
    description,
  }),
  objectType: z.object({
    name: z.string(),
    operations: names,
    guarded: z.object({ dynamic: names, object: names }),
    description,
  }),
  user: z.object({ id: z.string(), name: z.string().optional(), disabled: z.boolean(), attributes }),
  object: z.object({ type: z.string(), id: z.string(), attributes }),
  role: z.object({
    layer,
    name: z.string(),
    description,
    permissions: z.record(z.string(), names),
    inherits: names,
    everyone: z.boolean(),
    rule: z.string().optional(),
    delegable: z.boolean(),
    owners: names.optional(),
    requestable: z.object({ by: names.optional(), approvals: z.array(STAGE), maxDuration: z.string() }).optional(),
    staticRoles: names,
    schedule: schedule.optional(),
  }),
  membership: z.object({ layer, role: z.string(), user: z.string(), periods }),
  constraint: z.object({
    name: z.string(),
    description,
    roles: names,
    max: z.int(),
    scope: z.enum(["assignment", "session"]).optional(),
    under: z.string().optional(),
  }),
  delegation: z.object({ role: z.string(), by: z.string(), to: z.string(), periods }),
  test: documentPart("Test") as z.ZodType<PolicyTest>,
};

/** These are in the log too, though they are no part of the policy. */
const BESIDE_THE_POLICY = {
  webhook: z.object({ id: z.string(), name: z.string(), url: z.string(), events: names, paused: z.boolean() }),
  account: PROFILE,
  key: z.object({
    id: z.string(),
    name: z.string(),
    scopes: z.array(z.enum(KEY_SCOPES)),
    expiresAt: instant.nullable(),
    revokedAt: instant.nullable(),
  }),
  request: LOGGED_REQUEST,
  review: LOGGED_REVIEW,
  reviewItem: LOGGED_REVIEW_ITEM,
  task: z.object({ name: z.string(), completedAt: instant }),
  directorySettings: z.object({ idFrom: z.string(), mapping: z.record(z.string(), z.string().nullable()) }),
  decisionLog: z.object({ enabled: z.boolean(), retentionDays: z.int() }),
};

function changeSchema([kind, entity]: [string, z.ZodType]) {
  const stored = entity.meta({ ...entity.meta(), id: `Stored${capitalize(kind)}` }).nullable();
  return z.object({ kind: z.literal(kind), before: stored, after: stored }).meta({ id: `${capitalize(kind)}Change` });
}

export const CHANGE = z
  .union(Object.entries({ ...STORED, ...BESIDE_THE_POLICY }).map(changeSchema))
  .meta({ id: "Change", description: "One thing created (no before), altered, or deleted (no after)." });

const TALLY = z.object({ added: z.int(), changed: z.int(), removed: z.int() }).meta({ id: "Tally" });

export const TALLIES = z.partialRecord(z.enum(KINDS), TALLY).describe("How many of each kind change.");
