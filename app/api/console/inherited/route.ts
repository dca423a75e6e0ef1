import { inheritedPermissions } from "@/lib/analysis/access/role-holders";
import { own } from "@/lib/base/json";
import { consoleRoute } from "@/lib/console/adapters";
import { openRequestedModel } from "@/lib/console/model";
import { openView } from "@/lib/operations/policy/open-view";

export const GET = consoleRoute(openView, async ({ context, query }) => {
  const { engine } = await openRequestedModel(context);
  const roles = own(engine.graph.roles, query.get("layer") ?? "");
  const juniors = query.getAll("junior").flatMap((name) => roles?.get(name) ?? []);
  return inheritedPermissions(engine, juniors);
});
