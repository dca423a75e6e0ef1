import clsx from "clsx";
import { Ban, CalendarClock, Check, Clock, Ticket } from "lucide-react";
import type { AccessState } from "@/lib/analysis/access/effective";
import { UNCONDITIONAL } from "@/lib/analysis/access/ways";
import { Badge } from "../ui/badge";

export const STATE_LOOKS = {
  always: { tone: "allow", icon: Check, children: "always" },
  conditional: { tone: "dynamic", icon: Clock, children: "under conditions" },
  session: { tone: "static", icon: Ticket, children: "in a certain session" },
  blocked: { tone: "deny", icon: Ban, children: "blocked" },
} as const satisfies Record<AccessState, unknown>;

export const TIMED_LOOK = { tone: "allow", icon: CalendarClock, children: "for a limited time" } as const;

/** Access that ends is never called "always". */
export const lookOf = (state: AccessState, until?: string) =>
  state === "always" && until ? TIMED_LOOK : STATE_LOOKS[state];

export function AccessBadge({ state, until }: { state: AccessState; until?: string }) {
  return <Badge {...lookOf(state, until)} />;
}

/** Each choice on its own line. */
export function Conditions({ words }: { words: string }) {
  return (
    words !== UNCONDITIONAL &&
    words.split(/; (?=or |and either |then )/).map((way) => (
      <p
        key={way}
        className={clsx(
          "text-xs leading-4.5 not-first:mt-1 first:first-letter:uppercase",
          way.startsWith("or") && "pl-3",
        )}
      >
        {way}
      </p>
    ))
  );
}
