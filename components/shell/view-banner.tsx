"use client";

import { History, Info, PencilRuler } from "lucide-react";
import { useEffect } from "react";
import { count } from "@/lib/base/text/phrases";
import type { View } from "@/lib/console/view";
import { formatTime } from "@/lib/policy/time-words";
import { Button, ButtonLink } from "../ui/button";
import { rememberView, useOpenView } from "./use-view";

const BANNER =
  "sticky top-13 z-20 flex flex-wrap items-center gap-x-3 gap-y-1 border-b border-tone/30 wash px-4 py-1.5 md:top-0 md:px-6 print:static";

/** Says so whenever a page shows anything but the live policy. */
export function ViewBanner({ view, zone }: { view: View; zone: string }) {
  const openView = useOpenView();
  // A link may have opened this view, and the pages after it should stay in it, if they may.
  const isSimulatorOnly = view.kind === "past" && view.isSimulatorOnly;
  useEffect(() => rememberView(isSimulatorOnly ? "live" : view.token), [view.token, isSimulatorOnly]);
  if (view.kind === "live") {
    return (
      view.lost && (
        <p data-tone="static" className={BANNER}>
          <Info size={15} aria-hidden /> {view.lost} This is the live policy.
        </p>
      )
    );
  }
  const Icon = view.kind === "draft" ? PencilRuler : History;
  return (
    <section
      aria-label={view.kind === "draft" ? "Draft" : "The past"}
      data-tone={view.kind === "draft" ? "object" : "dynamic"}
      className={BANNER}
    >
      <Icon size={15} className="text-tone max-sm:hidden" aria-hidden />
      <p className="min-w-0 flex-1 basis-64 wrap-anywhere">
        {view.kind === "past" ? (
          <>
            <b className="font-semibold">As of {formatTime(view.at, zone)}</b>, revision {view.revision}. This is the
            policy as it was, and cannot be edited.
            {isSimulatorOnly && " Other pages, and the lists to pick from, show the live one."}
          </>
        ) : (
          <>
            <b className="font-semibold">Draft “{view.name}”</b>, with {count(view.changes, "change")}.{" "}
            {view.isBroken
              ? "It no longer fits the policy, so the live one is shown."
              : view.clashes > 0
                ? "The live policy has moved underneath it."
                : "Nothing here is in force until it is published."}
          </>
        )}
      </p>
      {view.kind === "draft" && (
        <ButtonLink href={`/drafts/${view.id}`} className="h-7! print:hidden">
          Review
        </ButtonLink>
      )}
      <Button className="h-7! print:hidden" onClick={() => openView("live")}>
        {view.kind === "draft" ? "Leave the draft" : "Back to now"}
      </Button>
    </section>
  );
}
