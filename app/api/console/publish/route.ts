import { guardedRoute } from "@/lib/console/guarded";
import { jobResponse } from "@/lib/console/jobs";
import { propose, type Proposal } from "@/lib/console/propose";
import { getRuntime } from "@/lib/console/runtime";
import { publishDraft, requireDraft, requireFit } from "@/lib/store/drafts";

export const POST = guardedRoute("change", async ({ url }, viewer) => {
  const query = new URL(url).searchParams;
  const { store } = getRuntime();
  const draft = await requireDraft(store.db, query.get("id") ?? "");
  const proposal: Proposal = {
    action: "draft.publish",
    alwaysAsk: true,
    plan: (policy) => requireFit(policy, draft.plan, "after the draft did"),
    commit: (options) => publishDraft(store, draft, options),
  };
  return jobResponse((watch) => propose(viewer, query, proposal, watch));
});
