import { MEDIA_TYPES } from "@/lib/api/management/policy";
import { documentBytesOf } from "@/lib/console/documents";
import { guardedRoute } from "@/lib/console/guarded";
import { jobResponse } from "@/lib/console/jobs";
import { modelFor } from "@/lib/console/model";
import { propose } from "@/lib/console/propose";
import { getRuntime } from "@/lib/console/runtime";
import { isEmptyPolicy } from "@/lib/policy/model";

export const GET = guardedRoute("read", async (request, viewer) => {
  const syntax = new URL(request.url).searchParams.get("format") === "json" ? "json" : "yaml";
  const { policy, revision } = await modelFor(viewer);
  const headers = {
    "Content-Type": MEDIA_TYPES[syntax],
    "Content-Disposition": `attachment; filename="policy-r${revision}.${syntax}"`,
  };
  return new Response(await getRuntime().documents.print(policy, syntax), { headers });
});

export const POST = guardedRoute("draft", async (request, viewer) => {
  const query = new URL(request.url).searchParams;
  const merge = query.get("merge") === "true";
  const planFor = getRuntime().documents.planner(await documentBytesOf(request), { merge });
  // There is nothing to lose by loading an example into an empty policy.
  const neverAsk = query.has("example") ? isEmptyPolicy : undefined;
  return jobResponse((watch) =>
    propose(
      viewer,
      query,
      {
        action: merge ? "policy.merge" : "policy.replace",
        plan: (policy, { watch }) => planFor(policy, watch),
        alwaysAsk: true,
        neverAsk,
      },
      watch,
    ),
  );
});
