import { CalendarClock, Minus, Plus, Repeat2 } from "lucide-react";
import { LISTS, type List } from "@/lib/analysis/impact/access-change";
import { count } from "@/lib/base/text/phrases";
import type { ImpactReport } from "@/lib/console/impact-report";

export const LIST_LOOKS = {
  gained: { tone: "allow", icon: Plus },
  lost: { tone: "deny", icon: Minus },
  changed: { tone: "object", icon: Repeat2 },
  later: { tone: "dynamic", icon: CalendarClock },
} as const satisfies Record<List, unknown>;

export const LIST_TITLES = {
  gained: "Gain access",
  lost: "Lose access",
  changed: "Conditions change",
  later: "Affected later",
};

const LIST_HINTS = {
  gained: "Users who could do something new, or reach more stored objects.",
  lost: "Users who could no longer do something, or would reach fewer stored objects.",
  changed: "Users who keep a permission, but at other times, in other contexts or on other objects.",
  later: "Users whose access is the same today, and differs from a later date.",
};

/** A permission that remains, on more or fewer objects, is told by its objects. */
function amountInWords({ headline, totals }: ImpactReport, list: List): string {
  if (list === "changed" || list === "later") return `${count(headline[list].permissions, "permission")} in all`;
  const { permissions } = totals[list];
  const { objects } = list === "gained" ? totals.objectsGained : totals.objectsLost;
  if (objects === 0) return `${count(permissions, "permission")} in all`;
  const stored = count(objects, "stored object");
  return permissions === 0 ? `${stored} in all` : `${count(permissions, "permission")} and ${stored}`;
}

export function ImpactTotals({ review }: { review: ImpactReport }) {
  return (
    <ul aria-label="Totals" className="grid grid-cols-2 gap-2 sm:grid-cols-4">
      {LISTS.map((list) => {
        const { users } = review.headline[list];
        const { tone, icon: Icon } = LIST_LOOKS[list];
        return (
          <li
            key={list}
            title={LIST_HINTS[list]}
            data-tone={users > 0 ? tone : "neutral"}
            className="rounded-lg border px-3 py-2"
          >
            <p className="flex items-center gap-1 text-xs font-medium text-tone">
              <Icon size={13} className="shrink-0" aria-hidden />
              {LIST_TITLES[list]}
            </p>
            <p className="text-base font-semibold">{count(users, "user")}</p>
            <p className="text-xs text-muted">{amountInWords(review, list)}</p>
          </li>
        );
      })}
    </ul>
  );
}
