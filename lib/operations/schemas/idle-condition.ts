import { z } from "zod";
import { IDLE_CAUSES } from "../../analysis/lint/idle-conditions";
import { NARROWING_LAYERS } from "../../policy/model";
import { PERMISSION } from "./access";
import { names } from "./basics";

export const IDLE_CONDITION = z
  .object({
    layer: z.enum(NARROWING_LAYERS),
    role: z.string(),
    cause: z.enum(IDLE_CAUSES),
    permissions: z.array(PERMISSION).describe("Those for which nobody has to meet it."),
    cancelledBy: names.describe("The roles with no conditions by which those whom it covers get through."),
    message: z.string(),
  })
  .meta({ id: "IdleCondition" });
