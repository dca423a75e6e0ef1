import { previewInSteps } from "@/lib/analysis/impact/preview";
import { Refusal } from "@/lib/base/refusal";
import { guardedRoute } from "@/lib/console/guarded";
import { reportImpactInSteps } from "@/lib/console/impact-report";
import { jobResponse } from "@/lib/console/jobs";
import { modelOfView, steadyEngine } from "@/lib/console/model";
import { inSlices } from "@/lib/jobs/slices";
import { diffPoliciesInSteps } from "@/lib/policy/changes";
import { parseInstant } from "@/lib/rules/instant";

// Compares two views. Each is opened with the viewer's own rights, so the past is closed to an analyst here too.
export const POST = guardedRoute("read", async ({ url }, viewer) => {
  const query = new URL(url).searchParams;
  async function open(side: string) {
    const model = await modelOfView(viewer, query.get(side) ?? "live");
    const { view } = model;
    if (view.kind === "live" && view.lost) throw new Refusal("not_found", view.lost);
    if (view.kind === "draft" && view.isBroken) throw new Refusal("clash", "This draft no longer fits the policy.");
    return { ...model, engine: await steadyEngine(model) };
  }
  const [earlier, later] = [await open("earlier"), await open("later")];
  const plan = {
    changes: await inSlices(diffPoliciesInSteps(earlier.engine.policy, later.engine.policy)),
    renames: later.renames,
  };
  // Two dates are each taken at their own instant. One change is taken at one, so that time adds nothing to it.
  const instant = parseInstant(query.get("at") ?? "");
  const [earlierAt, laterAt] = [
    instant ?? (earlier.view.kind === "past" ? earlier.now : later.now),
    instant ?? later.now,
  ];
  return jobResponse(async (watch) => {
    const preview = await inSlices(previewInSteps(earlier.engine, later.engine, plan, laterAt, earlierAt), watch);
    return inSlices(reportImpactInSteps(earlier.engine, plan, preview), watch);
  });
});
