import { consoleRoute } from "@/lib/console/adapters";
import { reportImpactInSteps } from "@/lib/console/impact-report";
import { jobResponse } from "@/lib/console/jobs";
import { choiceOfToken, requestedView } from "@/lib/console/model";
import { parseSimulatorQuery, roleOfParam, suppositionOf } from "@/lib/console/simulator/query";
import { inSlices } from "@/lib/jobs/slices";
import { openView } from "@/lib/operations/policy/open-view";
import { previewWhatIf } from "@/lib/operations/policy/preview-what-if";

export const POST = consoleRoute(previewWhatIf, async ({ context, query }) => {
  const view = await openView(context, choiceOfToken(await requestedView()));
  const deleted = query.get("deleted");
  const asked = parseSimulatorQuery(query);
  const whatIf = deleted
    ? { deleted: roleOfParam(deleted) }
    : { user: asked.user, supposition: suppositionOf(asked, view.engine.graph.vocabulary) };
  return jobResponse(async (watch) => {
    const { before, plan, preview } = await previewWhatIf({ ...context, watch }, { view, whatIf });
    return inSlices(reportImpactInSteps(before, plan, preview), watch);
  });
});
