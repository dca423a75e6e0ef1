import { guardedRoute } from "@/lib/console/guarded";
import { impactPage, requireImpact } from "@/lib/console/review";

export const GET = guardedRoute("read", async ({ url }) => {
  const query = new URL(url).searchParams;
  return impactPage(requireImpact(query.get("id")), query);
});
