import { Ban, CalendarClock, Check, Clock, Ticket } from "lucide-react";
import type { AccessState } from "@/lib/analysis/access/effective";
import { Badge } from "../ui/badge";

export const STATE_LOOKS = {
  always: { tone: "allow", icon: Check, children: "always" },
  conditional: { tone: "dynamic", icon: Clock, children: "under conditions" },
  session: { tone: "static", icon: Ticket, children: "if a role is activated" },
  blocked: { tone: "deny", icon: Ban, children: "blocked" },
} as const satisfies Record<AccessState, unknown>;

export const TIMED_LOOK = { tone: "allow", icon: CalendarClock, children: "for a limited time" } as const;

/** Access that ends is never called "always". */
export const lookOf = (state: AccessState, until?: string) =>
  state === "always" && until ? TIMED_LOOK : STATE_LOOKS[state];

export function AccessBadge({ state, until }: { state: AccessState; until?: string }) {
  return <Badge {...lookOf(state, until)} />;
}
