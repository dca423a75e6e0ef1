import { guardedRoute } from "@/lib/console/guarded";
import { rememberReading } from "@/lib/console/import/last-reading";
import { uploadOf } from "@/lib/console/import/upload";
import { jobResponse } from "@/lib/console/jobs";
import { modelFor } from "@/lib/console/model";
import { getRuntime } from "@/lib/console/runtime";

export const POST = guardedRoute("draft", async (request, viewer) => {
  const upload = await uploadOf(request);
  const { policy, view } = await modelFor(viewer);
  return jobResponse(async (watch) => {
    const { documents, store } = getRuntime();
    const [{ files, ...choices }, { revision }] = [upload, store.live];
    const { inspection, changes } = await documents.run("inspectImport", choices, { ...watch, policy, files });
    if (view.kind === "live") rememberReading(upload, { kind: inspection.kind, revision, changes });
    return inspection;
  });
});
