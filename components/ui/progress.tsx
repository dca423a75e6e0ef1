"use client";

import { Button } from "./button";
import type { Job } from "./use-job";

export function Progress({ job: { progress, cancel }, label }: { job: Partial<Job>; label: string }) {
  return (
    <div className="flex items-center gap-3">
      <div className="flex-1 space-y-1.5">
        <p role="status" className="text-muted">
          {label}
          {progress !== undefined && ` ${Math.floor(progress * 100)}%`}
        </p>
        <div
          role="progressbar"
          aria-label={label}
          aria-valuenow={progress && Math.floor(progress * 100)}
          className="h-1.5 overflow-hidden rounded-full bg-sunken"
        >
          <div
            className={`h-full bg-focus transition-[width] ${progress === undefined ? "animate-pulse" : ""}`}
            style={{ width: `${Math.max(4, (progress ?? 0) * 100)}%` }}
          />
        </div>
      </div>
      {cancel && <Button onClick={cancel}>Cancel</Button>}
    </div>
  );
}
