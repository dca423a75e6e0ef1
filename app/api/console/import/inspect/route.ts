import { guardedRoute } from "@/lib/console/guarded";
import { inspect } from "@/lib/console/import/inspect";
import { uploadOf } from "@/lib/console/import/upload";
import { jobResponse } from "@/lib/console/jobs";
import { modelFor, steadyEngine } from "@/lib/console/model";

export const POST = guardedRoute("draft", async (request, viewer) => {
  const upload = await uploadOf(request);
  const { policy } = steadyEngine(await modelFor(viewer));
  return jobResponse((watch) => inspect(upload, policy, watch));
});
