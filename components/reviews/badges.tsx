import { Check, CircleAlert, CircleDashed, Flag, TriangleAlert, X } from "lucide-react";
import { FLAG_LABELS } from "@/lib/analysis/reviews/flags";
import { formatNumber } from "@/lib/base/text/phrases";
import { OUTCOME_WORDS } from "@/lib/operations/reviews/summary";
import type { ItemView, ReviewView } from "@/lib/operations/schemas/reviews";
import { Badge } from "../ui/badge";

const OUTCOME_LOOKS = {
  kept: { tone: "allow", icon: Check },
  revoked: { tone: "deny", icon: X },
  still_held: { tone: "object", icon: TriangleAlert },
  follow_up: { tone: "object", icon: Flag },
  unreviewed: { tone: "neutral", icon: CircleDashed },
} as const;

export function OutcomeBadge({ outcome }: Pick<ItemView, "outcome">) {
  return outcome && <Badge {...OUTCOME_LOOKS[outcome]}>{OUTCOME_WORDS[outcome]}</Badge>;
}

export function FlagBadges({ flags }: Pick<ItemView, "flags">) {
  return flags.map(({ kind }) => (
    <Badge key={kind} tone="object">
      {FLAG_LABELS[kind]}
    </Badge>
  ));
}

export function ReviewBadge({ status = "open", isOverdue }: Partial<Pick<ReviewView, "status" | "isOverdue">>) {
  if (isOverdue)
    return (
      <Badge tone="deny" icon={CircleAlert}>
        overdue
      </Badge>
    );
  return <Badge tone={status === "completed" ? "allow" : status === "open" ? "static" : "neutral"}>{status}</Badge>;
}

export function ProgressBar({ items, undecided }: { items: number; undecided: number }) {
  const decided = items - undecided;
  return (
    <span className="flex items-center gap-2 whitespace-nowrap tabular-nums">
      <span aria-hidden className="h-1.5 w-20 shrink-0 overflow-hidden rounded-full bg-line">
        <span className="block h-full bg-focus" style={{ width: `${items === 0 ? 100 : (100 * decided) / items}%` }} />
      </span>
      {formatNumber(decided)} of {formatNumber(items)} decided
    </span>
  );
}
