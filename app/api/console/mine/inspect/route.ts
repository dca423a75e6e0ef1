import { consoleRoute } from "@/lib/console/adapters";
import { jobResponse } from "@/lib/console/jobs";
import { parseUpload, readUpload } from "@/lib/console/uploads";
import { inspectPairs } from "@/lib/operations/imports/inspect-pairs";

export const POST = consoleRoute(inspectPairs, async ({ context, request }) => {
  const upload = await parseUpload(await readUpload(request), request.headers);
  return jobResponse(async (watch) => (await inspectPairs({ ...context, watch }, { upload })).inspection);
});
