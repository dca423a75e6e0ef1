import { consoleRoute } from "@/lib/console/adapters";
import { jobResponse } from "@/lib/console/jobs";
import { readPairsUpload } from "@/lib/console/uploads";
import { mineRoles } from "@/lib/operations/imports/mine-roles";

export const POST = consoleRoute(mineRoles, async ({ context, request, query }) => {
  const upload = query.get("from") === "file" ? await readPairsUpload(request, query) : undefined;
  return jobResponse(async (watch) => (await mineRoles({ ...context, watch }, { upload })).mining);
});
