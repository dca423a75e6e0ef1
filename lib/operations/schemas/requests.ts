import { z } from "zod";
import { isStorable, nfcWithin, UNSTORABLE } from "../../base/text/unicode";
import { EXPECTED_DURATION, parseIsoDuration } from "../../policy/durations";
import { NAMED_STAGES } from "../../policy/model";
import { REQUEST_EVENTS, type RequestEventKind } from "../../store/requests/events";
import { instant, nameOrId } from "./basics";

const LONGEST_REASON = 1000;

export const duration = z
  .string()
  .refine((sent) => parseIsoDuration(sent) !== undefined, `Expected ${EXPECTED_DURATION}.`)
  .describe("ISO 8601, in days, hours and minutes: PT8H.");

/** A reason or a note. */
export const remark = z
  .string()
  .refine(isStorable, UNSTORABLE)
  .overwrite((sent) => nfcWithin(sent, LONGEST_REASON).trim())
  .max(LONGEST_REASON, `This may have ${LONGEST_REASON} characters at most.`);

export const actingUser = nameOrId.optional().describe("The user for whom the key acts.");

export const STAGE = z.union([z.enum(NAMED_STAGES), z.object({ role: z.string() })]).meta({ id: "Stage" });

export const requestStatus = z.enum(["pending", "approved", "denied", "cancelled", "expired", "ended"]);

export const REQUEST_OUTCOME = z.object({ id: z.string(), status: requestStatus }).meta({ id: "RequestOutcome" });

export const LOGGED_REQUEST = z.object({
  ...REQUEST_OUTCOME.shape,
  user: z.string(),
  role: z.string(),
  duration: z.string(),
  task: z.string().optional(),
  from: instant.optional(),
  until: instant.optional(),
});

const REQUEST_STAGE = z.object({
  stage: STAGE,
  status: z.enum(["approved", "denied", "waiting", "later"]),
  by: z.string().optional().describe("The user who decided it."),
  byName: z.string().optional(),
  fallsToAdministrators: z.boolean().describe("Nobody else can, or could, decide it."),
});

const REQUEST_STEP = z.object({
  event: z.enum(Object.keys(REQUEST_EVENTS) as RequestEventKind[]),
  at: z.date(),
  sequence: z.int().describe("Of its entry in the audit log."),
  actor: z.string(),
  by: z.string().optional().describe("The user who did it."),
  byName: z.string(),
  stage: STAGE.optional(),
  duration: z.string().optional().describe("What an approver shortened it to."),
  note: z.string().optional(),
});

export const ACCESS_REQUEST = z
  .object({
    ...REQUEST_OUTCOME.shape,
    user: z.string(),
    userName: z.string(),
    isUserDeleted: z.boolean(),
    role: z.string(),
    isRoleDeleted: z.boolean(),
    reason: z.string(),
    task: z.string().optional(),
    requestedDuration: z.string(),
    duration: z.string().describe("After any shortening."),
    from: z.date().optional().describe("The start that was asked for."),
    createdAt: z.date(),
    lapsesAt: z.date().optional().describe("While it is pending."),
    grant: z.object({ from: z.date(), until: z.date() }).optional().describe("The period that it added."),
    stages: z.array(REQUEST_STAGE).describe("While it is pending, all of them. Afterwards, those that were decided."),
    history: z.array(REQUEST_STEP),
  })
  .meta({ id: "AccessRequest" });
export type RequestView = z.output<typeof ACCESS_REQUEST>;
