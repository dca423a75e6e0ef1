import { changesFor } from "@/lib/analysis/simulation/supposition";
import { guardedRoute } from "@/lib/console/guarded";
import { jobResponse } from "@/lib/console/jobs";
import { propose } from "@/lib/console/propose";
import { parseSimulatorQuery, suppositionOf } from "@/lib/console/simulator/query";
import type { Engine } from "@/lib/engine/engine";

export const POST = guardedRoute("draft", async ({ url }, viewer) => {
  const params = new URL(url).searchParams;
  const query = parseSimulatorQuery(params);
  const [user, object] = [query.user, { type: query.type, id: query.object }];
  const plan = (_: unknown, { engine }: { engine: Engine }) => ({
    changes: changesFor(engine.focusOn(user, object), user, object, suppositionOf(query, engine.graph.vocabulary)),
    refuseConflicts: true,
  });
  return jobResponse((watch) => propose(viewer, params, { action: "user.save", plan }, watch));
});
