import { ChevronRight } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";

interface Props {
  title: ReactNode;
  parent?: { label: string; href: string };
  badges?: ReactNode;
  description?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function Page({ title, parent, badges, description, actions, children }: Props) {
  return (
    <div className="mx-auto max-w-[88rem] space-y-4 px-4 py-5 md:px-6">
      <header className="flex flex-wrap items-start gap-x-4 gap-y-3">
        <div className="min-w-0 flex-1 basis-64">
          <div className="flex min-h-8 flex-wrap items-center gap-x-2 gap-y-1">
            {parent && (
              <>
                <Link href={parent.href} prefetch={false} className="text-lg text-muted hover:text-ink">
                  {parent.label}
                </Link>
                <ChevronRight size={16} className="text-muted" aria-hidden />
              </>
            )}
            <h1 className="min-w-0 text-lg font-semibold tracking-tight wrap-anywhere">{title}</h1>
            {badges}
          </div>
          {description && <p className="max-w-3xl wrap-anywhere text-muted">{description}</p>}
        </div>
        {actions && <div className="flex flex-wrap items-center gap-2 print:hidden">{actions}</div>}
      </header>
      {children}
    </div>
  );
}
