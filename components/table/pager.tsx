"use client";

import { ChevronLeft, ChevronRight } from "lucide-react";
import { formatNumber } from "@/lib/base/text/phrases";
import { PAGE_SIZES, type TablePage } from "@/lib/console/paging";
import { Button } from "../ui/button";
import { Select } from "../ui/field";
import { useQuery } from "./use-query";

type Props = Omit<TablePage<unknown>, "items"> & { onChange(changes: Record<string, string | undefined>): void };

export function Pager({ total, unfiltered, page, size, onChange }: Props) {
  const pages = Math.ceil(total / size);
  const goTo = (target: number) => onChange({ page: target === 1 ? undefined : String(target) });
  return (
    <div className="flex min-h-11 flex-wrap items-center gap-2 border-t px-4 py-1.5 print:hidden">
      <p role="status" className="flex-1 text-xs whitespace-nowrap text-muted tabular-nums">
        {formatNumber((page - 1) * size + 1)}–{formatNumber(Math.min(total, page * size))} of {formatNumber(total)}
        {total < unfiltered && ` (filtered from ${formatNumber(unfiltered)})`}
      </p>
      {total > PAGE_SIZES[0]! && (
        <>
          <Select
            aria-label="Rows on a page"
            className="w-auto!"
            value={String(size)}
            options={PAGE_SIZES.map((option) => [String(option), `${option} rows`])}
            onValue={(next) => onChange({ size: next, page: undefined })}
          />
          <Button icon={ChevronLeft} label="Previous page" disabled={page <= 1} onClick={() => goTo(page - 1)} />
          <Button icon={ChevronRight} label="Next page" disabled={page >= pages} onClick={() => goTo(page + 1)} />
        </>
      )}
    </div>
  );
}

/** For a list that is no table. */
export function UrlPager(props: Omit<Props, "onChange">) {
  return <Pager {...props} onChange={useQuery().update} />;
}
