import { guardedRoute } from "@/lib/console/guarded";
import { jobResponse } from "@/lib/console/jobs";
import { modelFor } from "@/lib/console/model";
import { parseSimulatorQuery } from "@/lib/console/simulator/query";
import { whenOf, whyOf } from "@/lib/console/simulator/what-if";

export const POST = guardedRoute("read", async ({ url }, viewer) => {
  const params = new URL(url).searchParams;
  const model = await modelFor(viewer);
  return jobResponse<unknown>((watch) =>
    (params.get("panel") === "when" ? whenOf : whyOf)(model, parseSimulatorQuery(params), watch),
  );
});
