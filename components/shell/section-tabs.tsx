"use client";

import clsx from "clsx";
import Link from "next/link";
import { LAYER_LOOKS } from "../ui/tones";
import { isAt, type Section } from "./navigation";

const keepInView = (link: HTMLElement | null) => link?.scrollIntoView({ block: "nearest", inline: "center" });

/** The pages of the sidebar's current link. */
export function SectionTabs({ section, pathname }: { section: Section; pathname: string }) {
  return (
    <nav aria-label={section.label} className="border-b bg-surface print:hidden">
      <div className="mx-auto flex max-w-[88rem] gap-1 overflow-x-auto px-2 py-1.5 md:px-4">
        {section.pages.map((page) => {
          const isCurrent = isAt(pathname, page);
          const Icon = page.layer && LAYER_LOOKS[page.layer].icon;
          return (
            <Link
              key={page.href}
              href={page.href}
              prefetch={false}
              ref={isCurrent ? keepInView : undefined}
              aria-current={isCurrent ? "page" : undefined}
              className={clsx(
                "flex h-7 items-center gap-1.5 rounded-md px-2 font-medium whitespace-nowrap -outline-offset-2!",
                isCurrent ? "bg-sunken" : "text-muted hover:text-ink",
              )}
            >
              {Icon && <Icon size={14} data-tone={page.layer} className="text-tone" aria-hidden />}
              {page.label}
            </Link>
          );
        })}
      </div>
    </nav>
  );
}
