import { consoleRoute } from "@/lib/console/adapters";
import { reportImpactInSteps } from "@/lib/console/impact-report";
import { jobResponse } from "@/lib/console/jobs";
import { choiceOfToken } from "@/lib/console/model";
import { inSlices } from "@/lib/jobs/slices";
import { compareViews } from "@/lib/operations/policy/compare-views";
import { openView } from "@/lib/operations/policy/open-view";

export const POST = consoleRoute(compareViews, async ({ context, query }) => {
  const earlier = await openView(context, choiceOfToken(query.get("earlier") ?? "live"));
  const later = await openView(context, choiceOfToken(query.get("later") ?? "live"));
  const at = query.get("at") ?? undefined;
  return jobResponse(async (watch) => {
    const { before, plan, preview } = await compareViews({ ...context, watch }, { earlier, later, at });
    return inSlices(reportImpactInSteps(before, plan, preview), watch);
  });
});
