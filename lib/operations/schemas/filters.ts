import { z } from "zod";
import type { Term } from "../../filter/plan";
import { REASONS } from "../../policy/model";
import { MACROS, type Type } from "../../rules/expression";
import { instant, properties } from "./basics";

const sent = properties.nullish();

/** As in an evaluation, unknown fields are ignored: `at`, `activeRoles` and the resource's own among them. */
export const FILTER_REQUEST = z.object({
  subject: z.object({ type: z.string(), id: z.string(), properties: sent }),
  action: z.object({ name: z.string(), properties: sent }),
  resource: z.object({ type: z.string() }),
  context: sent,
});

const SCALAR = z.enum(["bool", "int", "double", "string", "ip", "timestamp", "duration", "any"]);
const TYPE: z.ZodType<Type> = z
  .lazy(() => z.union([SCALAR, z.object({ list: TYPE }), z.object({ key: TYPE, value: TYPE })]))
  .meta({ id: "FilterType" });

const VALUE = z.union([z.string(), z.number(), z.boolean(), z.array(z.any())]);

const TERM: z.ZodType<Term> = z
  .lazy(() =>
    z.union([
      z.object({ kind: z.enum(["and", "or"]), operands: z.array(TERM) }),
      z.object({ kind: z.literal("not"), operand: TERM }),
      z.object({ kind: z.literal("role"), name: z.string(), rule: z.string(), operand: TERM }),
      z.object({ kind: z.enum(["attribute", "has"]), name: z.string(), type: TYPE }),
      z.object({ kind: z.literal("value"), value: VALUE, type: TYPE }),
      z.object({ kind: z.literal("unknown"), type: TYPE }),
      z.object({ kind: z.literal("call"), name: z.string(), args: z.array(TERM), type: TYPE }),
      z.object({ kind: z.literal("conditional"), test: TERM, then: TERM, otherwise: TERM, type: TYPE }),
      z.object({ kind: z.literal("loop"), macro: z.enum(MACROS), range: TERM, depth: z.int(), body: TERM, type: TYPE }),
      z.object({ kind: z.literal("variable"), depth: z.int(), type: TYPE }),
    ]),
  )
  .meta({ id: "FilterTerm" });

export const FILTER_PLAN = z.object({
  kind: z.enum(["all", "none", "some"]),
  condition: TERM.optional().describe("With some: what a row must meet."),
  validUntil: instant.optional().describe("The first instant at which time alone could change the plan."),
  context: z
    .object({ reason: z.enum(REASONS) })
    .optional()
    .describe("With none and ?explain=reason: why."),
});
