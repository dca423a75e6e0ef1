import { z } from "zod";
import { SIGN_IN_METHODS } from "../../auth/password-standing";
import { CONSOLE_ROLES } from "../../auth/permissions";
import { isStorable, UNSTORABLE } from "../../base/text/unicode";
import { nameOrId } from "./basics";

/** An address, a name or a password. It is not normalised here, since its length must be checked first. */
export const textAsSent = z.string().refine(isStorable, UNSTORABLE);

/** The server's own setting, which the console passes on. */
export const signInMethods = z.enum(SIGN_IN_METHODS);

export const consoleRole = z.enum(CONSOLE_ROLES);

export const linkedUser = nameOrId.nullish().describe("The policy's user to link it to. Null removes the link.");

export const PROFILE = z
  .object({
    id: z.string(),
    email: z.string(),
    name: z.string(),
    role: consoleRole,
    disabled: z.boolean(),
    user: z.string().optional().describe("The policy's user whom it is linked to."),
  })
  .meta({ id: "Account" });
