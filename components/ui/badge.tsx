import clsx from "clsx";
import { Check, CircleHelp, X, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import type { Truth } from "@/lib/rules/explain";
import type { Tone } from "./tones";

export const BADGE =
  "inline-flex max-w-full items-center gap-1 rounded bg-tone/10 px-1.5 py-0.5 align-middle text-xs font-medium text-tone";

export function Badge({
  tone = "neutral",
  icon: Icon,
  children,
  className,
}: {
  tone?: Tone;
  icon?: LucideIcon;
  children: ReactNode;
  className?: string;
}) {
  return (
    <span data-tone={tone} className={clsx(BADGE, "shrink-0", className)}>
      {Icon && <Icon size={12} className="shrink-0" aria-hidden />}
      <span className="truncate">{children}</span>
    </span>
  );
}

const TRUTHS = {
  true: { tone: "allow", icon: Check },
  false: { tone: "deny", icon: X },
  unknown: { tone: "neutral", icon: CircleHelp },
} as const;

export function TruthBadge({
  truth,
  children,
  className,
}: {
  truth: Truth | boolean;
  children?: ReactNode;
  className?: string;
}) {
  return (
    <Badge {...TRUTHS[`${truth}`]} className={className}>
      {children ?? String(truth)}
    </Badge>
  );
}

/** A tick or a cross by itself. */
export function Mark({ holds, className }: { holds: boolean; className?: string }) {
  const { tone, icon: Icon } = TRUTHS[`${holds}`];
  return (
    <Icon
      data-tone={tone}
      role="img"
      aria-label={holds ? "Yes" : "No"}
      size={14}
      strokeWidth={2.5}
      className={clsx("shrink-0 text-tone", className)}
    />
  );
}
