import type { Step } from "@/lib/engine/trace";
import type { Layer } from "@/lib/rules/attributes";

interface Line {
  short: string;
  words: string;
  symbols: string;
  /** What the symbols say. */
  reading: string;
  layer?: Layer;
}

/** The lines of the paper's Table 1: in plain words, and in its symbols. */
export const LINES: Record<Step, Line> = {
  1: {
    short: "User",
    words: "Who is asking?",
    symbols: "s ∈ Sessions",
    reading: "The request belongs to a session, s, of one user.",
  },
  2: {
    short: "Request",
    words: "Is the request valid?",
    symbols: "if s = Null return fail",
    reading: "With no session, the request is denied.",
  },
  "3a": {
    short: "Roles",
    words: "Which static roles does the user hold?",
    symbols: "SaR ∈ SaRole(s)",
    reading: "SaR is a static role, and SaRole(s) are those of the session.",
    layer: "static",
  },
  "3b": {
    short: "Grant",
    words: "Does one of them grant the permission?",
    symbols: "p ∈ assigned_SaP(SaR)",
    reading: "The requested permission, p, is among the static permissions (SaP) of such a role.",
    layer: "static",
  },
  "3c": {
    short: "Conditions",
    words: "Are the conditions met?",
    symbols: "p ∈ assigned_DyP(DyR)",
    reading: "The permission, p, is among the dynamic permissions (DyP) of a dynamic role (DyR) that holds now.",
    layer: "dynamic",
  },
  4: {
    short: "Object",
    words: "Is this object covered?",
    symbols: "p ∈ assigned_p(OR)",
    reading: "The permission, p, is among those of an object role (OR) that holds for this object.",
    layer: "object",
  },
  5: {
    short: "Allow",
    words: "All three layers agree, so it is allowed",
    symbols: "p ∈ SaP ∩ DyP ∩ OP: success",
    reading: "The permission, p, is in all of the static (SaP), dynamic (DyP) and object (OP) permissions.",
  },
  6: {
    short: "Deny",
    words: "Something failed, so it is denied",
    symbols: "else return fail",
    reading: "Whatever is not in all three sets is denied.",
  },
};

export const DECIDING_STEP: Record<Layer, Step> = { static: "3b", dynamic: "3c", object: "4" };
