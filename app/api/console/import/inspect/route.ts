import { guardedRoute } from "@/lib/console/guarded";
import { inspect } from "@/lib/console/import/inspect";
import { uploadOf } from "@/lib/console/import/upload";
import { jobResponse } from "@/lib/console/jobs";
import { modelFor } from "@/lib/console/model";
import { copyPolicy } from "@/lib/policy/model";

export const POST = guardedRoute("draft", async (request, viewer) => {
  const upload = await uploadOf(request);
  const model = await modelFor(viewer);
  // A copy, since the live policy may change while the file is read.
  const policy = copyPolicy(model.policy);
  return jobResponse((watch) => inspect(upload, { ...model, policy }, watch));
});
