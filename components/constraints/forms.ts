import { Ban, Clock, Ticket } from "lucide-react";
import type { BreachTrace } from "@/lib/engine/trace";

export type ConstraintForm = BreachTrace["form"];

export const FORMS = {
  assignment: {
    title: "Never together",
    tone: "deny",
    icon: Ban,
    sentence:
      "One user may hold only so many of these roles. More is refused, and a user who has more anyway has them all suspended.",
  },
  session: {
    title: "Not in one session",
    tone: "static",
    icon: Ticket,
    sentence: "A user may hold them all, but only so many may be active in one session.",
  },
  under: {
    title: "Under a dynamic role",
    tone: "dynamic",
    icon: Clock,
    sentence: "A user with more of them keeps them, but cannot use one dynamic role, nor any that inherits it.",
  },
} as const satisfies Record<ConstraintForm, unknown>;
