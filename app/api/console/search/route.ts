import { guardedRoute } from "@/lib/console/guarded";
import { modelFor } from "@/lib/console/model";
import { search } from "@/lib/console/search";

export const GET = guardedRoute("read", async (request, viewer) =>
  search(await modelFor(viewer), new URL(request.url).searchParams),
);
