import { consoleRoute } from "@/lib/console/adapters";
import { jobResponse } from "@/lib/console/jobs";
import { readUpload } from "@/lib/console/uploads";
import { mineRoles } from "@/lib/operations/imports/mine-roles";

export const POST = consoleRoute(mineRoles, async ({ context, request, query }) => {
  const file = query.get("from") === "file" ? await readUpload(request) : undefined;
  const encoding = query.get("encoding") ?? undefined;
  return jobResponse(async (watch) => (await mineRoles({ ...context, watch }, { file, encoding })).mining);
});
