"use client";

import { ChevronLeft, ChevronRight } from "lucide-react";
import { formatNumber } from "@/lib/base/text/phrases";
import { useQuery } from "../table/use-query";
import { Button } from "../ui/button";
import { LazyInput } from "../ui/lazy-input";

export interface Axis {
  noun: "users" | "permissions";
  start: number;
  size: number;
  total: number;
}

export function AxisControls({ axis: { noun, start, size, total } }: { axis: Axis }) {
  const { query, update } = useQuery();
  const move = (by: number) => update({ [`${noun}From`]: String(Math.max(0, start + by)) });
  return (
    <div className="flex flex-wrap items-center gap-1.5">
      <LazyInput
        type="search"
        aria-label={`Search ${noun}`}
        placeholder={`Search ${noun}…`}
        className="control w-44!"
        value={query.get(noun) ?? ""}
        onValue={(text) => update({ [noun]: text || undefined, [`${noun}From`]: undefined })}
      />
      <Button icon={ChevronLeft} label={`Earlier ${noun}`} disabled={start === 0} onClick={() => move(-size)} />
      <Button icon={ChevronRight} label={`Later ${noun}`} disabled={start + size >= total} onClick={() => move(size)} />
      <span role="status" className="text-xs text-muted tabular-nums">
        {formatNumber(Math.min(total, start + 1))}–{formatNumber(Math.min(total, start + size))} of{" "}
        {formatNumber(total)}
      </span>
    </div>
  );
}
