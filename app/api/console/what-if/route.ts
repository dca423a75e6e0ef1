import { consoleRoute } from "@/lib/console/adapters";
import { jobResponse } from "@/lib/console/jobs";
import { openRequestedModel } from "@/lib/console/model";
import { filterOf } from "@/lib/console/simulator/filter";
import { parseSimulatorQuery } from "@/lib/console/simulator/query";
import { whenOf, whyOf } from "@/lib/console/simulator/what-if";
import { openView } from "@/lib/operations/policy/open-view";

export const POST = consoleRoute(openView, async ({ context, query }) => {
  const model = await openRequestedModel(context, { isForSimulator: true });
  const panel = query.get("panel");
  const answer = panel === "when" ? whenOf : panel === "filter" ? filterOf : whyOf;
  return jobResponse<unknown>((watch) => answer(model, parseSimulatorQuery(query), watch));
});
