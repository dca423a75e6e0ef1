import type { Step } from "@/lib/engine/trace";
import type { Layer } from "@/lib/rules/attributes";

/** The lines of the paper's Table 1: in plain words, and in its symbols. */
export const LINES: Record<Step, { words: string; symbols: string; layer?: Layer }> = {
  1: { words: "Find the user and their session", symbols: "s ∈ Sessions" },
  2: { words: "With no session or bad terms, fail", symbols: "if s = Null return fail" },
  "3a": { words: "Collect the static roles held", symbols: "SaR ∈ SaRole(s)", layer: "static" },
  "3b": { words: "An active one must list it", symbols: "p ∈ assigned_SaP(SaR)", layer: "static" },
  "3c": { words: "A dynamic role must hold", symbols: "p ∈ assigned_DyP(DyR)", layer: "dynamic" },
  4: { words: "An object role must cover it", symbols: "p ∈ assigned_p(OR)", layer: "object" },
  5: { words: "If it is in all three sets, allow", symbols: "p ∈ SaP ∩ DyP ∩ OP: success" },
  6: { words: "Otherwise deny", symbols: "else return fail" },
};

export const DECIDING_STEP: Record<Layer, Step> = { static: "3b", dynamic: "3c", object: "4" };
