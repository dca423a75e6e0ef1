import { z } from "zod";
import type { Edit } from "../../policy/edits/plan";
import { editError } from "../../policy/edits/workspace";
import { KINDS, type Period } from "../../policy/model";
import { layer, names } from "./basics";

const kind = z.enum(KINDS);
const key = z.array(z.string());
const roles = z.array(z.object({ layer, name: z.string() }));
/** Static roles whose holders keep what this edit guards for the first time. */
const keepOpenFor = names.optional();

/** Only the frame is checked here. Names and bodies go through the policy document's own readers. */
export const EDIT: z.ZodType<Edit, Edit> = z.discriminatedUnion("action", [
  z.object({
    action: z.literal("save"),
    kind,
    key,
    was: key.nullish(),
    version: z.string().optional(),
    body: z.unknown(),
    renamedOperations: z.array(z.tuple([z.string(), z.string()])).optional(),
    keepOpenFor,
  }),
  z.object({ action: z.literal("delete"), kind, keys: z.array(key), keepOpenFor }),
  z.object({
    action: z.literal("assign"),
    layer,
    role: z.string(),
    others: roles.optional(),
    users: names,
    period: z.custom<Period>().optional(),
    keepOpenFor,
  }),
  z.object({
    action: z.literal("inherit"),
    layer,
    senior: z.string(),
    junior: z.string(),
    present: z.boolean(),
    keepOpenFor,
  }),
  z.object({ action: z.literal("onboard"), id: z.string(), body: z.unknown(), roles, keepOpenFor }),
  z.object({ action: z.literal("offboard"), users: names, removesRoles: z.boolean(), keepOpenFor }),
  z.object({ action: z.literal("disable"), users: names, disabled: z.boolean(), keepOpenFor }),
]);

export function readEdit(sent: unknown): Edit {
  const { data } = EDIT.safeParse(sent);
  if (!data) throw editError("unreadable", "This is not an edit.");
  return data;
}
