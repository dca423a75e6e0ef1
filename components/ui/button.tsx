import clsx from "clsx";
import type { LucideIcon } from "lucide-react";
import Link from "next/link";
import type { ComponentProps } from "react";

const LOOKS = {
  primary: "border-transparent bg-ink text-surface hover:opacity-85",
  plain: "border-edge bg-surface hover:bg-sunken",
  quiet: "border-transparent text-muted hover:bg-sunken hover:text-ink",
  danger: "border-transparent bg-deny text-surface hover:opacity-85",
};

interface Styling {
  look?: keyof typeof LOOKS;
  icon?: LucideIcon;
  /** For a button that shows only its icon. */
  label?: string;
}

export function buttonClass(look: Styling["look"] = "plain", isSquare = false): string {
  return clsx(
    "inline-flex h-8 shrink-0 items-center justify-center gap-1.5 rounded-md border font-medium whitespace-nowrap transition-colors disabled:pointer-events-none disabled:opacity-45",
    isSquare ? "w-8" : "px-3",
    LOOKS[look],
  );
}

export function Button({ look, icon: Icon, label, className, children, ...rest }: Styling & ComponentProps<"button">) {
  return (
    <button
      type="button"
      aria-label={label}
      title={label}
      className={clsx(buttonClass(look, !children), className)}
      {...rest}
    >
      {Icon && <Icon size={15} aria-hidden />}
      {children}
    </button>
  );
}

export function ButtonLink({
  look,
  icon: Icon,
  label,
  className,
  children,
  ...rest
}: Styling & ComponentProps<typeof Link>) {
  return (
    <Link
      prefetch={false}
      aria-label={label}
      title={label}
      className={clsx(buttonClass(look, !children), className)}
      {...rest}
    >
      {Icon && <Icon size={15} aria-hidden />}
      {children}
    </Link>
  );
}
