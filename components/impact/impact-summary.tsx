"use client";

import type { ReactNode } from "react";
import { conflictInWords } from "@/lib/analysis/conflicts/conflicts";
import { EFFECTS } from "@/lib/analysis/impact/impact";
import { capitalize, count, formatNumber } from "@/lib/base/text/phrases";
import type { ImpactReport } from "@/lib/console/impact-report";
import type { Some } from "@/lib/console/some";
import { guardsInWords } from "@/lib/policy/guards";
import { Notice } from "../ui/notice";
import { EFFECT_LOOKS, ImpactTable } from "./impact-table";

export function SomeList<Item>({
  some: { first, total },
  children,
}: {
  some: Some<Item>;
  children(item: Item): ReactNode;
}) {
  return (
    <ul className="list-disc space-y-0.5 pl-4">
      {first.map((item, index) => (
        <li key={index}>{children(item)}</li>
      ))}
      {total > first.length && <li>And {formatNumber(total - first.length)} more.</li>}
    </ul>
  );
}

const TITLES = { gained: "Gain access", lost: "Lose access", changed: "Other conditions" };

/** Totals first, then what needs a second look, then every row. */
export function ImpactSummary({ review, children }: { review: ImpactReport; children?: ReactNode }) {
  const { totals, liftedGuards, newConflicts, brokenTests, firstPage, tallies } = review;
  return (
    <div className="space-y-3">
      {firstPage.unfiltered === 0 ? (
        <Notice kind="success">
          Nobody gains or loses access at this instant, and nobody&apos;s conditions change.
        </Notice>
      ) : (
        <ul aria-label="Totals" className="grid gap-2 sm:grid-cols-3">
          {EFFECTS.map((effect) => {
            const [{ users, permissions }, { tone, icon: Icon }] = [totals[effect], EFFECT_LOOKS[effect]];
            return (
              <li
                key={effect}
                data-tone={users > 0 ? tone : "neutral"}
                className="flex-wrap items-baseline justify-between gap-x-3 rounded-lg border px-3 py-2 max-sm:flex"
              >
                <p className="flex items-center gap-1 text-xs font-medium text-tone">
                  <Icon size={13} className="shrink-0" aria-hidden />
                  {TITLES[effect]}
                </p>
                <p className="text-base font-semibold">{count(users, "user")}</p>
                <p className="basis-full text-xs text-muted">{count(permissions, "permission")} in all</p>
              </li>
            );
          })}
        </ul>
      )}
      {liftedGuards.length > 0 && (
        <Notice kind="warning" title={`Lifts ${count(liftedGuards.length, "guard")}`}>
          {capitalize(guardsInWords(liftedGuards))} will be gone. Everyone whose static roles list it will be let
          through that layer.
        </Notice>
      )}
      {newConflicts.total > 0 && (
        <Notice
          kind="warning"
          title={`Causes ${count(newConflicts.total, "conflict")}, which suspends the roles in it`}
        >
          <SomeList some={newConflicts}>{(conflict) => conflictInWords(conflict, "would have")}</SomeList>
        </Notice>
      )}
      {brokenTests.total > 0 && (
        <Notice kind="warning" title={`Breaks ${count(brokenTests.total, "policy test")}`}>
          <SomeList some={brokenTests}>{(name) => name}</SomeList>
        </Notice>
      )}
      {review.renameDoubts.length > 0 && (
        <Notice kind="warning" title="This rename might change decisions">
          {review.renameDoubts.map((doubt) => (
            <p key={doubt}>{doubt}</p>
          ))}
        </Notice>
      )}
      {review.notices.map((notice) => (
        <Notice key={notice}>{notice}</Notice>
      ))}
      {children}
      {firstPage.unfiltered > 0 && <ImpactTable key={review.id} review={review} />}
      {tallies.length > 0 && <p className="text-xs text-muted">{capitalize(tallies.join(" · "))}</p>}
    </div>
  );
}
