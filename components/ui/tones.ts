import { Box, Clock, IdCard, type LucideIcon } from "lucide-react";
import type { Layer } from "@/lib/rules/attributes";

export type Tone = Layer | "allow" | "deny" | "neutral";

/** Each layer keeps one colour (its tone) and one icon everywhere. */
export const LAYER_LOOKS: Record<
  Layer,
  { icon: LucideIcon; title: string; question: string; roleSymbol: string; setSymbol: string }
> = {
  static: { icon: IdCard, title: "Static", question: "Who are you?", roleSymbol: "SaR", setSymbol: "SaP" },
  dynamic: { icon: Clock, title: "Dynamic", question: "Under what conditions?", roleSymbol: "DyR", setSymbol: "DyP" },
  object: { icon: Box, title: "Object", question: "On which things?", roleSymbol: "OR", setSymbol: "OP" },
};
