import { permissionRegions } from "@/lib/analysis/simulation/permission-sets";
import { guardedRoute } from "@/lib/console/guarded";
import { modelFor } from "@/lib/console/model";
import { parseSimulatorQuery } from "@/lib/console/simulator/query";
import { setUpSimulation } from "@/lib/console/simulator/simulate";

const PAGE = 500;

export const GET = guardedRoute("read", async ({ url }, viewer) => {
  const query = new URL(url).searchParams;
  const model = await modelFor(viewer);
  const { engine, scenario } = await setUpSimulation(model, parseSimulatorQuery(query));
  const offset = Number(query.get("offset"));
  return (
    permissionRegions(engine, scenario.request, scenario.circumstances)[Number(query.get("region"))]?.slice(
      offset,
      offset + PAGE,
    ) ?? []
  );
});
