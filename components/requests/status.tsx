import { Check, CircleSlash, Clock, Flag, Hourglass, X } from "lucide-react";
import type { RequestView } from "@/lib/operations/schemas/requests";
import { Badge } from "../ui/badge";

export const STATUS_LOOKS = {
  pending: { tone: "object", icon: Hourglass },
  approved: { tone: "allow", icon: Check },
  denied: { tone: "deny", icon: X },
  cancelled: { tone: "neutral", icon: CircleSlash },
  expired: { tone: "neutral", icon: Clock },
  ended: { tone: "neutral", icon: Flag },
} as const;

export function StatusBadge({ status }: Pick<RequestView, "status">) {
  return <Badge {...STATUS_LOOKS[status]}>{status}</Badge>;
}
