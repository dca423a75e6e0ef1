"use client";

import { useState } from "react";
import type { ImpactReport } from "@/lib/console/impact-report";
import { withQuery } from "@/lib/console/links";
import { ImpactSummary } from "../impact/impact-summary";
import { useQuery } from "../table/use-query";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { JobView } from "../ui/job-view";
import { MomentFields } from "./as-of";

export function Comparison({ params }: { params: Record<string, string> }) {
  const url = withQuery("/api/console/compare", params);
  return (
    <JobView<ImpactReport> key={url} url={url} label="Comparing each user's access…">
      {(review) => (
        <Card>
          <ImpactSummary review={review} />
        </Card>
      )}
    </JobView>
  );
}

export function CompareDates() {
  const { query, update } = useQuery();
  const earlier = query.get("earlier") ?? "";
  const later = query.get("later") ?? "";
  const [entered, setEntered] = useState({ earlier, later });
  return (
    <>
      <Card>
        <form
          className="flex flex-wrap items-end gap-x-8 gap-y-4"
          onSubmit={(event) => (event.preventDefault(), update(entered))}
        >
          {(["earlier", "later"] as const).map((side) => (
            <fieldset key={side} className="min-w-0 basis-88">
              <legend className="mb-1 font-semibold">{side === "earlier" ? "From" : "To (empty means now)"}</legend>
              <MomentFields token={entered[side]} onToken={(token) => setEntered({ ...entered, [side]: token })} />
            </fieldset>
          ))}
          <Button type="submit" look="primary" disabled={!entered.earlier}>
            Compare
          </Button>
        </form>
      </Card>
      {earlier && <Comparison params={{ earlier, later: later || "live" }} />}
    </>
  );
}
