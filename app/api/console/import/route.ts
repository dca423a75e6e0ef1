import { consoleRoute } from "@/lib/console/adapters";
import { submitChange } from "@/lib/console/submission";
import { parseUpload, readChangeUpload } from "@/lib/console/uploads";
import { importFiles } from "@/lib/operations/imports/import-files";

export const POST = consoleRoute(importFiles, async (call) => {
  const upload = await parseUpload(await readChangeUpload(call), call.request.headers);
  return submitChange(call, importFiles, { upload, mode: call.query.get("mode") ?? "merge" });
});
