import { consoleRoute } from "@/lib/console/adapters";
import { jobResponse } from "@/lib/console/jobs";
import { choiceOfToken, requestedView } from "@/lib/console/model";
import { parseUpload, readUpload } from "@/lib/console/uploads";
import { inspectImport } from "@/lib/operations/imports/inspect-import";
import { openView } from "@/lib/operations/policy/open-view";

export const POST = consoleRoute(inspectImport, async ({ context, request }) => {
  const view = await openView(context, choiceOfToken(await requestedView()));
  const upload = await parseUpload(await readUpload(request), request.headers);
  return jobResponse(async (watch) => (await inspectImport({ ...context, watch }, { upload, view })).inspection);
});
