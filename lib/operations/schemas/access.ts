import { z } from "zod";
import {
  ACCESS_STATES,
  accessInWords,
  needsOverride,
  periodOf,
  rolesBehind,
  type Access,
} from "../../analysis/access/effective";
import { Engine } from "../../engine/engine";
import { NARROWING_LAYERS } from "../../policy/model";
import { instant, names, searchText, text } from "./basics";
import { BREACH, GROUND, reason } from "./trace";

export const PERMISSION = z.object({ type: z.string(), operation: z.string() }).meta({ id: "Permission" });

export const GUARD = z.object({ ...PERMISSION.shape, layer: z.enum(NARROWING_LAYERS) }).meta({ id: "Guard" });

export const CONFLICT = z
  .object({ user: z.string(), ...BREACH.shape, from: instant.optional().describe("Set where it starts later.") })
  .meta({ id: "Conflict" });

const OUTCOME = z.object({ decision: z.enum(["allow", "deny"]), reason: reason.optional() }).meta({ id: "Outcome" });

export const TEST_RESULT = z
  .object({ name: z.string(), passed: z.boolean(), expected: OUTCOME, actual: OUTCOME })
  .meta({ id: "TestResult" });

/** Whether a user has a role, and why. */
export const STANDING = {
  state: z.enum(["held", "suspended", "not_held"]),
  grounds: z.array(GROUND),
  suspendedBy: z.array(BREACH),
};

export const ACCESS = z
  .object({
    user: z.string(),
    ...PERMISSION.shape,
    atMost: z.enum(ACCESS_STATES).describe("An upper bound, over every session and context."),
    conditions: z.string().describe("In words, with their dates."),
    until: instant.optional().describe("When the access ends, if nothing is edited."),
    from: instant.optional().describe("When access that is blocked now begins, if nothing is edited."),
    needsOverride: z
      .literal(true)
      .optional()
      .describe("The object is covered only if a request sends other attributes than the stored ones."),
    through: names.describe("The user's own roles that lead to it."),
  })
  .meta({ id: "Access" });

export function describeAccess(engine: Engine, access: Access, at: number): z.output<typeof ACCESS> {
  return {
    user: access.entry.user.id,
    type: access.permission.type,
    operation: access.permission.operation,
    atMost: access.state,
    conditions: accessInWords(engine, access, at),
    ...periodOf(engine, access, at),
    needsOverride: needsOverride(engine, access) || undefined,
    through: rolesBehind(engine, access, at),
  };
}

export const TYPE_FILTER = text.optional().describe("Only those on this object type.");
export const OBJECT_FILTER = text
  .optional()
  .describe("Only what could reach the object with this id, with any values that a request may send for it.");
export const USER_FILTER = searchText.optional().describe("Only those of this user.");
