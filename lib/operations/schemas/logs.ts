import { z } from "zod";
import { USER_FILTER } from "./access";
import { inProcess, searchText } from "./basics";

export const LOG_ENTRY = z
  .object({
    sequence: z.int(),
    revision: z.int().nullable().describe("Set where the entry changes the policy."),
    at: z.date(),
    actor: z.string(),
    action: z.string(),
    note: z.string().nullable(),
    previousHash: z.string(),
    hash: z.string(),
  })
  .meta({ id: "LogEntry" });

const DATE_RANGE = { from: z.date().optional(), until: z.date().optional() };

export const HISTORY_FILTER = {
  ...DATE_RANGE,
  subject: z.union([z.object({ user: searchText }), z.object({ layer: searchText, role: searchText })]).optional(),
  /** The revision at which the subject has that name, and at which its history ends. By default the latest. */
  subjectRevision: z.int().optional(),
  actor: searchText.optional(),
  what: searchText.optional(),
  search: searchText.optional(),
};

export const DECISION_FILTER = {
  ...DATE_RANGE,
  user: USER_FILTER,
  type: searchText.optional().describe("Only those on this object type."),
  outcome: searchText.optional(),
  search: searchText.optional(),
};

export const DECISION_LOG_STATUS = z
  .object({
    enabled: z.boolean(),
    retentionDays: z.int(),
    dropped: z.int().describe("How many decisions could not be recorded, on all servers together."),
    failure: z
      .object({ since: z.date(), cause: z.string(), queued: z.int().describe("How many decisions wait in memory.") })
      .optional()
      .describe("Present while this server cannot write the log."),
    /** By this server's environment, whatever the stored setting says. */
    isForcedOff: inProcess<boolean>(),
  })
  .meta({ id: "DecisionLogStatus" });
