import { guardedRoute } from "@/lib/console/guarded";
import { pageImpactInSteps, requireImpact } from "@/lib/console/impact-report";
import { inSlices } from "@/lib/jobs/slices";

export const GET = guardedRoute("read", async ({ url }) => {
  const query = new URL(url).searchParams;
  return inSlices(pageImpactInSteps(requireImpact(query.get("id")), query));
});
