import { inheritedPermissions } from "@/lib/analysis/access/role-holders";
import { own } from "@/lib/base/json";
import { guardedRoute } from "@/lib/console/guarded";
import { modelFor } from "@/lib/console/model";

export const GET = guardedRoute("read", async ({ url }, viewer) => {
  const query = new URL(url).searchParams;
  const { engine } = await modelFor(viewer);
  const roles = own(engine.graph.roles, query.get("layer") ?? "");
  return inheritedPermissions(
    engine,
    query.getAll("junior").flatMap((name) => roles?.get(name) ?? []),
  );
});
