import { consoleRoute } from "@/lib/console/adapters";
import { openRequestedModel } from "@/lib/console/model";
import { templateOf } from "@/lib/console/user-template";
import { requireUser } from "@/lib/operations/kit/look-up";
import { openView } from "@/lib/operations/policy/open-view";

export const GET = consoleRoute(openView, async ({ context, query }) => {
  const { engine, now } = await openRequestedModel(context);
  return templateOf(requireUser(engine, query.get("user") ?? ""), now);
});
