import { ChevronRight } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";

interface Props {
  title: ReactNode;
  /** Beside the title. */
  badges?: ReactNode;
  children?: ReactNode;
}

export const Rows = ({ children }: { children: ReactNode }) => <ul className="divide-y">{children}</ul>;

function RowText({ title, badges, children }: Props) {
  return (
    <div className="min-w-0 flex-1 space-y-0.5 wrap-anywhere">
      <div className="flex flex-wrap items-center gap-x-2 gap-y-1">
        <span className="min-w-0 font-medium">{title}</span>
        {badges}
      </div>
      <div className="space-y-0.5 text-muted empty:hidden">{children}</div>
    </div>
  );
}

export function Row({ action, ...text }: Props & { action?: ReactNode }) {
  return (
    <li className="flex items-center gap-3 px-4 py-3">
      <RowText {...text} />
      {action}
    </li>
  );
}

/** The whole row is the link. */
export function LinkRow({ href, ...text }: Props & { href: string }) {
  return (
    <li>
      <Link
        href={href}
        prefetch={false}
        className="flex items-center gap-3 px-4 py-3 -outline-offset-2! hover:bg-sunken/60"
      >
        <RowText {...text} />
        <ChevronRight size={16} className="shrink-0 text-muted" aria-hidden />
      </Link>
    </li>
  );
}

export const NoRows = ({ children }: { children: ReactNode }) => <p className="px-4 py-4 text-muted">{children}</p>;
