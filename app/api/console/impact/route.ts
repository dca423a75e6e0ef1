import { consoleRoute } from "@/lib/console/adapters";
import { pageImpactInSteps } from "@/lib/console/impact-groups";
import { requireImpact } from "@/lib/console/impact-report";
import { inSlices } from "@/lib/jobs/slices";
import { compareViews } from "@/lib/operations/policy/compare-views";

export const GET = consoleRoute(compareViews, ({ query }) =>
  inSlices(pageImpactInSteps(requireImpact(query.get("id")), query)),
);
