import { consoleRoute } from "@/lib/console/adapters";
import { jobResponse } from "@/lib/console/jobs";
import { openRequestedModel } from "@/lib/console/model";
import { parseSimulatorQuery } from "@/lib/console/simulator/query";
import { whenOf, whyOf } from "@/lib/console/simulator/what-if";
import { openView } from "@/lib/operations/policy/open-view";

export const POST = consoleRoute(openView, async ({ context, query }) => {
  const model = await openRequestedModel(context, { isForSimulator: true });
  const answer = query.get("panel") === "when" ? whenOf : whyOf;
  return jobResponse<unknown>((watch) => answer(model, parseSimulatorQuery(query), watch));
});
