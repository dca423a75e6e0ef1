import { z } from "zod";
import { CONSOLE_ROLES } from "../../auth/permissions";

export const consoleRole = z.enum(CONSOLE_ROLES);

export const PROFILE = z
  .object({ id: z.string(), email: z.string(), name: z.string(), role: consoleRole, disabled: z.boolean() })
  .meta({ id: "Account" });
