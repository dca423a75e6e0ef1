"use client";

import clsx from "clsx";
import { Menu as MenuIcon, Search, X } from "lucide-react";
import Link, { useLinkStatus } from "next/link";
import { usePathname } from "next/navigation";
import { useEffect, useState, type ReactNode } from "react";
import type { Theme } from "@/lib/console/theme";
import type { Profile } from "@/lib/store/accounts";
import { useBackGuard } from "../forms/use-leave-guard";
import { Button } from "../ui/button";
import { Logo } from "../ui/logo";
import { Toaster } from "../ui/toaster";
import { AccountMenu } from "./account-menu";
import { Jump } from "./jump";
import { isAt, navigationFor, sectionsFor } from "./navigation";
import { SectionTabs } from "./section-tabs";

function Loading() {
  return (
    useLinkStatus().pending && (
      <span
        role="status"
        aria-label="Loading"
        className="ml-auto size-3 animate-spin rounded-full border-2 border-edge border-t-ink"
      />
    )
  );
}

export function Shell({ account, theme, children }: { account: Profile; theme: Theme; children: ReactNode }) {
  const pathname = usePathname();
  const [menuOpenAt, setMenuOpenAt] = useState<string>();
  const [isJumping, setJumping] = useState(false);
  const isMenuOpen = menuOpenAt === pathname;
  const section = sectionsFor(account.role).find(({ pages }) => pages.some((page) => isAt(pathname, page)));
  useBackGuard();
  useEffect(() => {
    function onKey(event: KeyboardEvent) {
      if (event.key !== "k" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      setJumping((was) => !was);
    }
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);

  return (
    <div className="min-h-dvh md:pl-54 print:pl-0">
      <a href="#content" className="floating fixed top-2 left-2 px-3 py-2 not-focus:sr-only">
        Skip to the content
      </a>
      <aside
        className={clsx(
          "top-0 left-0 z-30 flex flex-col bg-surface max-md:border-b md:fixed md:h-dvh md:w-54 md:border-r print:hidden",
          isMenuOpen ? "fixed h-dvh w-full" : "sticky",
        )}
      >
        <div className="flex h-13 shrink-0 items-center gap-1 pr-2 pl-4">
          <Link href="/" prefetch={false} className="mr-auto">
            <Logo />
          </Link>
          <Button
            look="quiet"
            icon={Search}
            label="Jump to (Ctrl-K)"
            aria-keyshortcuts="Control+K"
            onClick={() => setJumping(true)}
          />
          <Button
            look="quiet"
            icon={isMenuOpen ? X : MenuIcon}
            label="Menu"
            aria-expanded={isMenuOpen}
            className="md:hidden"
            onClick={() => setMenuOpenAt(isMenuOpen ? undefined : pathname)}
          />
        </div>
        <nav
          aria-label="Main"
          className={clsx("flex-1 space-y-4 overflow-y-auto px-2 pb-2", !isMenuOpen && "max-md:hidden")}
        >
          {navigationFor(account.role).map(({ title, sections }) => (
            <div key={title ?? ""}>
              {title && <p className="px-2 pb-0.5 text-2xs font-medium tracking-wide text-muted uppercase">{title}</p>}
              {sections.map(({ label, pages, icon: Icon }) => {
                const isCurrent = label === section?.label;
                return (
                  <Link
                    key={label}
                    href={pages[0]!.href}
                    prefetch={false}
                    aria-current={isCurrent ? "true" : undefined}
                    onClick={() => setMenuOpenAt(undefined)}
                    className={clsx(
                      "flex h-9 items-center gap-2 rounded-md px-2 -outline-offset-2! md:h-7.5",
                      isCurrent ? "bg-sunken font-semibold" : "hover:bg-sunken",
                    )}
                  >
                    <Icon size={15} className="text-muted" aria-hidden />
                    {label}
                    <Loading />
                  </Link>
                );
              })}
            </div>
          ))}
        </nav>
        <div className={clsx("border-t p-1.5", !isMenuOpen && "max-md:hidden")}>
          <AccountMenu account={account} initialTheme={theme} />
        </div>
      </aside>
      {section && section.pages.length > 1 && <SectionTabs section={section} pathname={pathname} />}
      <main id="content" className="min-w-0">
        {children}
      </main>
      {isJumping && <Jump role={account.role} onClose={() => setJumping(false)} />}
      <Toaster />
    </div>
  );
}
