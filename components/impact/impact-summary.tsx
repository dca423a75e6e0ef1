"use client";

import type { ReactNode } from "react";
import { conflictInWords } from "@/lib/analysis/conflicts/conflicts";
import { capitalize, count, formatNumber } from "@/lib/base/text/phrases";
import type { ImpactReport } from "@/lib/console/impact-report";
import type { Some } from "@/lib/console/some";
import { guardsInWords } from "@/lib/policy/guards";
import { Notice } from "../ui/notice";
import { ImpactTable } from "./impact-table";
import { ImpactTotals } from "./impact-totals";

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

function Sentences({ sentences, ...notice }: { sentences: string[]; kind?: "warning"; title?: string }) {
  return (
    sentences.length > 0 && (
      <Notice {...notice}>
        {[...new Set(sentences)].map((sentence) => (
          <p key={sentence}>{sentence}</p>
        ))}
      </Notice>
    )
  );
}

/** Totals first, then what needs a second look, then every row. */
export function ImpactSummary({ review, children }: { review: ImpactReport; children?: ReactNode }) {
  const { headline, liftedGuards, newConflicts, brokenTests, firstPage, tallies, waysToGet } = review;
  const isEmpty = firstPage.unfiltered === 0 && headline.folded.users === 0;
  const isCertain = review.renameDoubts.length === 0;
  const warnings = [review.idleConditions.total, review.notices.length, liftedGuards.length];
  const hasWarnings = warnings.some((amount) => amount > 0);
  return (
    <div className="space-y-3">
      {review.renames.total > 0 && (
        <Notice title="Renames">
          <SomeList some={review.renames}>{capitalize}</SomeList>
        </Notice>
      )}
      {isEmpty && isCertain && waysToGet.total === 0 && (
        <Notice kind={hasWarnings ? "info" : "success"}>Nobody&apos;s access changes.</Notice>
      )}
      {waysToGet.total > 0 && (
        <Notice kind="warning" title="This changes how roles can be obtained">
          <SomeList some={waysToGet}>{(sentence) => sentence}</SomeList>
        </Notice>
      )}
      {firstPage.unfiltered > 0 && <ImpactTotals review={review} />}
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
      <Sentences kind="warning" title="This widens access" sentences={review.addedWays} />
      <Sentences kind="warning" title="This rename might change decisions" sentences={review.renameDoubts} />
      <Sentences sentences={[...review.newHoldings, ...review.notices]} />
      {children}
      {!isEmpty && <ImpactTable key={review.id} review={review} />}
      {tallies.length > 0 && <p className="text-xs text-muted">{capitalize(tallies.join(" · "))}</p>}
    </div>
  );
}
