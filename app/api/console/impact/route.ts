import { guardedRoute } from "@/lib/console/guarded";
import { impactPage, requireImpact } from "@/lib/console/review";
import { inSlices } from "@/lib/store/slices";

export const GET = guardedRoute("read", async ({ url }) => {
  const query = new URL(url).searchParams;
  return inSlices(impactPage(requireImpact(query.get("id")), query));
});
