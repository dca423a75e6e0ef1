import { Check, Pause, Send, X } from "lucide-react";
import { count } from "@/lib/base/text/phrases";
import type { WebhookStatus } from "@/lib/operations/schemas/webhooks";
import { Badge } from "../ui/badge";

export const isAtWork = ({ paused, behind }: WebhookStatus) => !paused && behind > 0;

export const behindInWords = ({ behind }: WebhookStatus) => count(behind, "log entry", "log entries");

function lookOf({ paused, failure, behind }: WebhookStatus) {
  if (paused) return { tone: "object", icon: Pause, children: "Paused" } as const;
  if (failure) return { tone: "deny", icon: X, children: "Failing" } as const;
  if (behind > 0) return { tone: "neutral", icon: Send, children: "Delivering" } as const;
  return { tone: "allow", icon: Check, children: "Up to date" } as const;
}

export function StateBadge({ webhook }: { webhook: WebhookStatus }) {
  return <Badge {...lookOf(webhook)} />;
}
