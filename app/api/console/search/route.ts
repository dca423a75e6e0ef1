import { consoleRoute } from "@/lib/console/adapters";
import { openRequestedModel } from "@/lib/console/model";
import { search } from "@/lib/console/search";
import { openView } from "@/lib/operations/policy/open-view";

export const GET = consoleRoute(openView, async ({ context, query }) =>
  search(await openRequestedModel(context), query),
);
