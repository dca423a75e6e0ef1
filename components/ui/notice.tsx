import clsx from "clsx";
import { CircleAlert, CircleCheck, Info, TriangleAlert, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";

const KINDS = {
  info: { tone: "neutral", icon: Info },
  success: { tone: "allow", icon: CircleCheck },
  warning: { tone: "object", icon: TriangleAlert },
  error: { tone: "deny", icon: CircleAlert },
};

export function Notice({
  kind = "info",
  title,
  children,
  className,
}: {
  kind?: keyof typeof KINDS;
  title?: string;
  children?: ReactNode;
  className?: string;
}) {
  const { tone, icon: Icon } = KINDS[kind];
  return (
    <div
      data-tone={tone}
      role={kind === "error" ? "alert" : undefined}
      className={clsx("flex gap-2.5 rounded-lg border border-tone/25 bg-tone/6 px-3 py-2.5", className)}
    >
      <Icon size={16} className="mt-0.5 shrink-0 text-tone" aria-hidden />
      <div className="min-w-0 flex-1 space-y-1.5 wrap-anywhere">
        {title && <p className="font-semibold">{title}</p>}
        {children && <div className="space-y-1.5">{children}</div>}
      </div>
    </div>
  );
}

export function EmptyState({
  icon: Icon,
  title,
  children,
  action,
}: {
  icon: LucideIcon;
  title: string;
  children?: ReactNode;
  action?: ReactNode;
}) {
  return (
    <div className="flex flex-col items-center gap-1 px-6 py-12 text-center">
      <Icon size={24} className="mb-2 text-muted" aria-hidden />
      <p className="font-semibold">{title}</p>
      {children && <p className="max-w-md text-muted">{children}</p>}
      {action && <div className="mt-3 flex flex-wrap justify-center gap-2">{action}</div>}
    </div>
  );
}
