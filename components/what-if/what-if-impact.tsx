"use client";

import type { ImpactReport } from "@/lib/console/impact-report";
import { withQuery, type SearchParams } from "@/lib/console/links";
import { ImpactSummary } from "../impact/impact-summary";
import { Card } from "../ui/card";
import { JobView } from "../ui/job-view";
import { useModel } from "../ui/model-context";

export function WhatIfImpact({ params }: { params: SearchParams }) {
  const { view } = useModel();
  const url = withQuery("/api/console/what-if/impact", { ...params, view });
  return (
    <JobView<ImpactReport> key={url} url={url} label="Comparing each user's access…">
      {(review) => (
        <Card title="What would change">
          <ImpactSummary review={review} />
        </Card>
      )}
    </JobView>
  );
}
