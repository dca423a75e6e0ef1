import clsx from "clsx";
import Link from "next/link";
import type { ReactNode } from "react";
import { formatNumber } from "@/lib/base/text/phrases";
import { withQuery } from "@/lib/console/links";

interface Tab {
  label: string;
  count?: number;
  render(): ReactNode | Promise<ReactNode>;
}

/** Tabs that are links, so that each has its URL. Only the current one is rendered. The first is the default. */
export async function tabbed(
  path: string,
  query: URLSearchParams,
  tabs: Record<string, Tab | false>,
): Promise<ReactNode> {
  const offered = Object.entries(tabs).filter((entry): entry is [string, Tab] => entry[1] !== false);
  const [current, { render }] = offered.find(([name]) => name === query.get("tab")) ?? offered[0]!;
  return (
    <>
      <nav aria-label="Tabs" className="flex gap-5 overflow-x-auto shadow-[inset_0_-1px_var(--line)] print:hidden">
        {offered.map(([name, { label, count }], index) => (
          <Link
            key={name}
            href={withQuery(path, { tab: index === 0 ? undefined : name })}
            prefetch={false}
            aria-current={name === current ? "page" : undefined}
            className={clsx(
              "border-b-2 py-2 font-medium whitespace-nowrap -outline-offset-2!",
              name === current ? "border-ink" : "border-transparent text-muted hover:text-ink",
            )}
          >
            {label}{" "}
            {count !== undefined && (
              <span className="ml-0.5 text-xs font-normal text-muted tabular-nums">{formatNumber(count)}</span>
            )}
          </Link>
        ))}
      </nav>
      <div key={current} className="space-y-4">
        {await render()}
      </div>
    </>
  );
}
