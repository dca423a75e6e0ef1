import { permissionRegions } from "@/lib/analysis/simulation/permission-sets";
import { consoleRoute } from "@/lib/console/adapters";
import { openRequestedModel } from "@/lib/console/model";
import { parseSimulatorQuery } from "@/lib/console/simulator/query";
import { setUpSimulation } from "@/lib/console/simulator/simulate";
import { openView } from "@/lib/operations/policy/open-view";

const PAGE = 500;

export const GET = consoleRoute(openView, async ({ context, query }) => {
  const model = await openRequestedModel(context, { isForSimulator: true });
  const { engine, scenario } = await setUpSimulation(model, parseSimulatorQuery(query));
  const regions = permissionRegions(engine, scenario.request, scenario.circumstances);
  const offset = Number(query.get("offset"));
  return regions[Number(query.get("region"))]?.slice(offset, offset + PAGE) ?? [];
});
