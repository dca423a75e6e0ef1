import { z } from "zod";
import { FLAG_LABELS, type Flag } from "../../analysis/reviews/flags";
import { BASES } from "../../analysis/reviews/population";
import { OUTCOMES } from "../../governance/reviews/facts";
import { MONTHS_BETWEEN, type Repeat } from "../../governance/reviews/schedule";
import { instant, nameOrId, names } from "./basics";

export const decision = z.enum(["keep", "revoke"]);
export const repeat = z.enum(Object.keys(MONTHS_BETWEEN) as Repeat[]);
const reviewStatus = z.enum(["open", "completed", "cancelled"]);

export const REVIEWERS = z
  .union(
    [z.enum(["owner", "manager", "administrators"]), z.strictObject({ user: nameOrId })],
    'Expected "owner", "manager" or { user }.',
  )
  .meta({ id: "Reviewers" });

export const COVERAGE = z
  .strictObject({
    roles: z.array(nameOrId).min(1, "Name at least one role, or leave this out for all of them.").optional(),
    includeSeniors: z.boolean().optional().describe("Also covers the roles that inherit those."),
    reviewers: REVIEWERS,
  })
  .meta({ id: "ReviewCoverage" });

export const LOGGED_REVIEW = z.object({
  id: z.string(),
  name: z.string(),
  status: reviewStatus,
  revision: z.int(),
  items: z.int(),
  populationHash: z.string(),
  due: instant,
  repeat: repeat.optional(),
});

export const LOGGED_REVIEW_ITEM = z.object({
  id: z.string(),
  role: z.string(),
  user: z.string().optional(),
  basis: z.enum(BASES),
  decision: decision.optional(),
});

export const REVIEW = z
  .object({
    id: z.string(),
    name: z.string(),
    status: reviewStatus,
    revision: z.int().describe("At which its items were frozen."),
    headHash: z.string().describe("Of the audit log, just before the entry that started it."),
    sequence: z.int().describe("Of that entry."),
    populationHash: z.string(),
    startedAt: z.date(),
    startedBy: z.string(),
    due: z.date(),
    isOverdue: z.boolean(),
    onSilence: decision,
    reviewers: z.union([z.string(), z.object({ user: z.string() })]),
    coversAllRoles: z.boolean(),
    uncoveredSeniors: names.describe("Roles outside it through which people hold a role inside it."),
    usesSince: z.date().optional().describe("How far back the decision log reached."),
    repeat: repeat.optional(),
    nextAt: z.date().optional().describe("When it comes again."),
    progress: z.object({ items: z.int(), keep: z.int(), revoke: z.int(), undecided: z.int() }),
    closedAt: z.date().optional(),
    closedBy: z.string().optional(),
    closingSequence: z.int().optional(),
    revokedIn: z.int().optional().describe("The revision that made its revocations."),
    outcomes: z.record(z.enum(OUTCOMES), z.int()).optional(),
  })
  .meta({ id: "AccessReview" });
export type ReviewView = z.output<typeof REVIEW>;

export const REVIEW_ITEM = z
  .object({
    id: z.string(),
    user: z.string().nullable().describe("Null for a rule, and for everyone."),
    userName: z.string().nullable(),
    role: z.string(),
    basis: z.enum(BASES),
    reviewer: z.string().nullable().describe("Null where it falls to the administrators."),
    decision: decision.nullable(),
    outcome: z.enum(OUTCOMES).nullable(),
    outcomeNote: z.string().optional().describe("Names the other way, where the role is still held."),
    revokedIn: z.int().optional().describe("The revision that took the reviewed grant away."),
    frozenAs: z.object({ role: z.string(), user: z.string().optional(), lender: z.string().optional() }),
    lender: z.string().optional(),
    lenderName: z.string().optional(),
    periods: z.array(z.object({ from: instant.optional(), until: instant.optional() })),
    rule: z.string().optional().describe("In words."),
    holders: names.optional().describe("Of a rule, or of everyone."),
    holderCount: z.int().optional(),
    firstHolders: names.optional().describe("The names of the first few."),
    description: z.string().optional(),
    inherits: names,
    permissions: names.describe("All that the role gives, inherited ones too."),
    granted: z.object({ by: z.string(), at: instant, sequence: z.int(), note: z.string().optional() }).optional(),
    lastUsedAt: instant.optional(),
    flags: z.array(z.object({ kind: z.enum(Object.keys(FLAG_LABELS) as Flag["kind"][]), words: z.string() })),
    decided: z
      .object({
        by: z.string().optional(),
        actor: z.string(),
        at: z.date(),
        sequence: z.int(),
        isBulk: z.boolean(),
        note: z.string().optional(),
      })
      .optional(),
    ifRevoked: z.string().optional().describe("While the review is open: what a revocation would not achieve."),
  })
  .meta({ id: "ReviewItem" });
export type ItemView = z.output<typeof REVIEW_ITEM>;
