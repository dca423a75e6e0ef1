import { guardedRoute } from "@/lib/console/guarded";
import { jobResponse } from "@/lib/console/jobs";
import { propose, type Proposal } from "@/lib/console/propose";
import { getRuntime } from "@/lib/console/runtime";
import { undoPlanner } from "@/lib/store/undo";

export const POST = guardedRoute("change", async ({ url }, viewer) => {
  const query = new URL(url).searchParams;
  const revision = Number(query.get("revision"));
  const proposal: Proposal = {
    action: "policy.undo",
    alwaysAsk: true,
    plan: await undoPlanner(getRuntime().store.db, revision),
  };
  query.set("note", `Undoes revision ${revision}. ${query.get("note") ?? ""}`.trim());
  return jobResponse((watch) => propose(viewer, query, proposal, watch));
});
