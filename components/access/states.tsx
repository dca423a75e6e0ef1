import clsx from "clsx";
import { Ban, Check, Clock, Ticket } from "lucide-react";
import type { AccessState } from "@/lib/analysis/access/effective";
import { Badge } from "../ui/badge";

export const STATE_LOOKS = {
  always: { tone: "allow", icon: Check, children: "always" },
  conditional: { tone: "dynamic", icon: Clock, children: "under conditions" },
  session: { tone: "static", icon: Ticket, children: "in a certain session" },
  blocked: { tone: "deny", icon: Ban, children: "blocked" },
} as const satisfies Record<AccessState, unknown>;

export const AccessBadge = ({ state }: { state: AccessState }) => <Badge {...STATE_LOOKS[state]} />;

/** Each choice on its own line. */
export function Conditions({ state, words }: { state: AccessState; words: string }) {
  return (
    state !== "always" &&
    words.split(/; (?=or |and either )/).map((way) => (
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
