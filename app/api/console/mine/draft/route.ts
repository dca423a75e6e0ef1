import { readUpload } from "@/lib/console/documents";
import { guardedRoute } from "@/lib/console/guarded";
import { draftProposals } from "@/lib/console/mining/draft";
import { getRuntime } from "@/lib/console/runtime";

// A route, since the proposals can be larger than a server action may take.
export const POST = guardedRoute("draft", async (request, viewer) => ({
  id: await draftProposals(getRuntime().store, viewer.email, String(await readUpload(request))),
}));
