import { readUpload } from "@/lib/console/documents";
import { guardedRoute } from "@/lib/console/guarded";
import { jobResponse } from "@/lib/console/jobs";
import { pairsIn, runMining } from "@/lib/console/mining/run";
import { getRuntime } from "@/lib/console/runtime";

export const POST = guardedRoute("read", async (request) => {
  const query = new URL(request.url).searchParams;
  const options = { encoding: query.get("encoding") ?? undefined };
  const pairs = query.get("from") === "file" ? await pairsIn(await readUpload(request), options) : undefined;
  return jobResponse((watch) => runMining(getRuntime().store, pairs, watch));
});
