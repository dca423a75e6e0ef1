import type { ReactNode } from "react";
import { Logo } from "../ui/logo";

/** The frame of the pages that come before the console. */
export function EntryCard({
  title,
  description,
  children,
}: {
  title: string;
  description?: ReactNode;
  children?: ReactNode;
}) {
  return (
    <main className="mx-auto flex min-h-dvh max-w-md flex-col justify-center gap-5 px-4 pt-8 pb-24">
      <Logo />
      <div className="space-y-4 rounded-xl border bg-surface p-6 shadow-xs">
        <div className="space-y-1">
          <h1 className="text-lg font-semibold tracking-tight">{title}</h1>
          {description && <p className="text-muted">{description}</p>}
        </div>
        {children}
      </div>
    </main>
  );
}
