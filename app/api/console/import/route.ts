import { guardedRoute } from "@/lib/console/guarded";
import { importProposal } from "@/lib/console/import/proposal";
import { uploadOf } from "@/lib/console/import/upload";
import { jobResponse } from "@/lib/console/jobs";
import { propose, requireMayPropose } from "@/lib/console/propose";

export const POST = guardedRoute("draft", async (request, viewer) => {
  // Before the upload is read, which may take a while.
  requireMayPropose(viewer, new URL(request.url).searchParams);
  const query = new URL(request.url).searchParams;
  const proposal = importProposal(await uploadOf(request), query);
  return jobResponse((watch) => propose(viewer, query, proposal, watch));
});
