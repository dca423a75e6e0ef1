import { parseJsonBody } from "@/lib/api/http";
import { readUpload } from "@/lib/console/documents";
import { guardedRoute } from "@/lib/console/guarded";
import { jobResponse } from "@/lib/console/jobs";
import { propose, type Proposal } from "@/lib/console/propose";
import { keyOfChange } from "@/lib/policy/changes";
import { actionOf, planEdit, readEdit } from "@/lib/policy/edits/plan";
import { joinKey } from "@/lib/policy/model";

export const POST = guardedRoute("draft", async (request, viewer) => {
  const edit = readEdit(parseJsonBody(await readUpload(request)));
  const proposal: Proposal = {
    action: actionOf(edit),
    plan: (policy) => planEdit(policy, edit),
    alwaysAsk: edit.action === "delete",
  };
  if (edit.action === "delete" || edit.action === "save") {
    const named = new Set(
      (edit.action === "delete" ? edit.keys : [edit.key, edit.was ?? []]).map((key) => joinKey(...key)),
    );
    proposal.isNamed = (change) => change.kind === edit.kind && named.has(keyOfChange(change));
  }
  return jobResponse((watch) => propose(viewer, new URL(request.url).searchParams, proposal, watch));
});
